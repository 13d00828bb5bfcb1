// The text of the `msy` command. The ceiling is the highest steady yield that any
// selectivity by age could give.
import type { CeilingHarvest } from "../analysis/fishery/ceiling.js";
import { bestMinimumAge } from "../analysis/fishery/minimum-ages.js";
import type { Rates, ReferencePoints } from "../analysis/fishery/msy.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { diagnosticText } from "../model/diagnostic-text.js";
import type { Fishery } from "../model/fishery.js";
import { ageAt } from "../model/serialise.js";
import { describeStability, SAME_SHARES } from "./stability.js";
import { percent, significant, textTable, withUnit } from "./text.js";

const MOST_ROWS = 24;

const WHY_UNREACHABLE =
  "No real fleet would reach the ceiling: it takes whole ages at an instant, spares all younger ones, and needs no males for spawning.";

function harvestRow({ groups }: Fishery, taken: CeilingHarvest): string[] {
  const group = groups[taken.group];
  const last = ageAt(group, group.mortality.length - 1);
  const age =
    !group.plusGroup || taken.age < last
      ? String(taken.age)
      : `${last}+${taken.age > last ? ", second year" : ""}`;
  return [
    group.name ?? `group ${taken.group + 1}`,
    age,
    `${taken.isAfterSpawning ? "after" : "before"} spawning`,
    taken.share === 1 ? "all" : percent(taken.share),
    significant(taken.yield),
  ];
}

export const STEADY_ONLY =
  "The ceiling bounds steady states only: a stock that cycles may average more, or less.";

/** A warning for each of the reported steady states that is unstable. */
export function fisheryWarnings(points: ReferencePoints): Diagnostic[] {
  const { unfishedStability, msyStability, ceiling } = points;
  return [
    ...describeStability("The unfished state", unfishedStability),
    ...(msyStability ? describeStability("The state at MSY", msyStability, "at that F") : []),
    ...describeStability("The ceiling's state", ceiling.stability, SAME_SHARES),
  ];
}

/** A reference point that is a value of F. */
export interface NamedRate {
  readonly name: string;
  readonly f: number | null;
  /** Why there is no such F, if it is null. */
  readonly lacking: string;
}

/** Every reference point that is a value of F, starting with that of MSY. */
export function namedRates(points: ReferencePoints | Rates): NamedRate[] {
  const { fMax, f01, fSpr30, fSpr40, spr = [], fCrash, fMinStock } = points;
  const fMsy = "fMsy" in points ? points.fMsy : (points.msy?.f ?? null);
  const byPercent = new Map([
    [40, fSpr40],
    [30, fSpr30],
    ...spr.map(({ percent, f }) => [percent, f] as const),
  ]);
  return [
    { name: "Fmsy", f: fMsy, lacking: "the yield has no peak" },
    { name: "Fmax", f: fMax, lacking: "the yield per recruit has no peak" },
    { name: "F0.1", f: f01, lacking: "the yield per recruit keeps a tenth of its first slope" },
    ...[...byPercent]
      .sort(([x], [y]) => y - x)
      .map(([share, f]) => ({
        name: `F${share}%`,
        f,
        lacking: `spawning per recruit stays above ${share}%`,
      })),
    { name: "Fcrash", f: fCrash, lacking: "the stock sustains itself" },
    ...(fMinStock === undefined
      ? []
      : [{ name: "Ffloor", f: fMinStock, lacking: "the spawning stock stays above the floor" }]),
  ];
}

/** The reference points, the best minimum age, and the harvest that reaches the ceiling. */
export function describeFishery(fishery: Fishery, points: ReferencePoints): string {
  const { unfishedAggregate, msy, ceiling, shareOfCeiling, largestF, maxF, reportF } = points;
  const { harvestFrom, minAggregate = 0, units } = fishery;
  const [except, sparing] =
    harvestFrom === undefined
      ? ["", ""]
      : [
          `, except that no age under ${harvestFrom} is fished`,
          ` that spares the ages under ${harvestFrom}`,
        ];
  const caught = (amount: number): string => withUnit(significant(amount), units?.yield);
  const spawners = (aggregate: number): string =>
    `a spawning stock of ${withUnit(significant(aggregate), units?.aggregate)}`;
  const stock = (aggregate: number): string =>
    `${spawners(aggregate)} (${percent(aggregate / unfishedAggregate)} of the unfished)`;
  const remarks: Partial<Record<string, string>> = {
    Fmax: points.isFMaxLocal ? ", a local peak: a far greater F yields more per recruit" : "",
    Ffloor: `, above which the steady state falls under ${stock(minAggregate)}`,
  };
  const measured = reportF ? namedRates(reportF) : [];
  /** The k-th named rate, followed by its value in the report's measure if that differs. */
  const rate = (f: number, k: number): string => {
    const other = measured.at(k)?.f ?? f;
    return significant(f, 6) + (other === f ? "" : ` [${significant(other, 6)}]`);
  };
  const hasBrackets = namedRates(points).some(({ f }, k) => (measured.at(k)?.f ?? f) !== f);
  const inMeasure = !reportF
    ? ""
    : `\n${hasBrackets ? "In square brackets is" : "The multiplier is also"} F as the assessment states it: ${reportF.measure}.`;
  const rates = namedRates(points)
    .slice(1)
    .map(({ name, f, lacking }, k) => [
      name,
      f === null
        ? `none: ${lacking} up to F = ${significant(largestF, 3)}`
        : rate(f, k + 1) + (remarks[name] ?? ""),
    ]);
  const recruits = units?.population
    ? `a recruitment of ${withUnit(significant(points.unfishedRecruits), units.population)}`
    : `${significant(points.unfishedRecruits)} recruits`;
  const rule = bestMinimumAge(points.minimumAges);
  const proof = ceiling.status === "certified" ? "certified" : "NOT certified";
  const rows = ceiling.harvest.map((taken) => harvestRow(fishery, taken));
  return [
    textTable(
      [
        [
          "MSY",
          msy
            ? `${caught(msy.yield)} at F = ${rate(msy.f, 0)}, with ${stock(msy.aggregate)}`
            : `none: no F yields more than the largest one tried, ${significant(largestF, 3)}`,
        ],
        [
          "Best age",
          `${caught(rule.yield)} from a minimum age of ${rule.age} at F = ${significant(rule.f, 6)}${rule.f === maxF ? ", which is only the largest F allowed" : ""}, with ${stock(rule.aggregate)}`,
        ],
        ["Ceiling", `${caught(ceiling.yield)}, ${proof}, with ${stock(ceiling.aggregate)}`],
        ["Unfished", `${spawners(unfishedAggregate)}, from ${recruits}`],
        [
          "Population",
          `${withUnit(significant(points.unfishedPopulation), units?.population)} at the start of each year unfished${points.msyPopulation === null ? "" : `, and ${significant(points.msyPopulation)} at MSY`}`,
        ],
        ...rates,
      ],
      "ll",
    ),
    ...fisheryWarnings(points).map((warning) => `${diagnosticText(warning)}\n`),
    `Each F multiplies the selectivity as it is given${except}. With a minimum age, F is the fishing mortality of every age from that one on.${inMeasure}\nAt these weights, no selectivity by age${sparing} has a steady yield above the ceiling${shareOfCeiling === null ? "" : `, and this one gets ${percent(shareOfCeiling)} of it`}. The ceiling takes:\n`,
    textTable(
      [["group", "age", "when", "of that age", "yield"], ...rows.slice(0, MOST_ROWS)],
      "lrl",
    ) +
      (rows.length > MOST_ROWS
        ? `… and ${rows.length - MOST_ROWS} more rows, which --json gives.\n`
        : ""),
    `${WHY_UNREACHABLE}\n${STEADY_ONLY}\n`,
  ].join("\n");
}
