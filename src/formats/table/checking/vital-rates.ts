// Reads each group's numbers from the chosen columns, and settles what follows its last age.
import { chainOfRates } from "../../../model/age-chain.js";
import type { Remedy } from "../../../model/diagnostic.js";
import { describe } from "../../../model/errors.js";
import { sum } from "../../../model/sums.js";
import { brief, isBlank } from "../cells/numbers.js";
import { lineName, refuseCell } from "../cells/sheet.js";
import { type AgeRow, type GroupRows, placeIn } from "../layout/groups.js";
import type { Column } from "../naming/headings.js";
import { numberFlag } from "../options.js";
import type { Fished, Population, Rates } from "../population.js";
import { doubt, refuse } from "../rules.js";
import { yearlyOf } from "./agreement.js";
import type { FecundityRole } from "./fecundity-columns.js";
import type { Facts } from "./profile.js";
import type { Roles } from "./roles.js";
import { isOpenEnded, splitSurvivors } from "./stages.js";
import type { SurvivalRole } from "./survival-columns.js";
import { unitsOf } from "./units.js";

interface Survival {
  readonly survival: number[];
  readonly plusGroupSurvival: number;
}

/** Shares such as 0.333 may miss a sum of 1 by this much. They are then scaled to it. */
const SHARE_ROUNDING = 0.011;

const IF_PERCENT = "For percentages, put (%) in the heading.";

const LAST_AGE: readonly Remedy[] = [
  { label: "Keep the survivors in the last age", set: { plusGroup: true } },
  { label: "Let them die after the last age", set: { plusGroup: false } },
];

export function readPopulation(roles: Roles, facts: Facts): Population {
  const { groups, numbers } = facts;
  const { survival, selectivity } = roles;
  const rates = groups.map((group) => readRates(group, roles, facts));
  const shares = readShares(roles.share, facts);
  const fishedOf = (group: GroupRows, i: number, column: Column): Fished => {
    const rows = group.rows.slice(0, rates[i].fecundity.length);
    const stated = peekSurvival(rows[rows.length - 1], survival, facts) || 0;
    const lastSurvival = rates[i].plusGroupSurvival ?? stated;
    return { lastSurvival, selectivity: rows.map((row) => numbers.read(row, column)) };
  };
  const alive =
    survival?.meaning === "survivorship" ? numbers.read(groups[0].rows[0], survival.column) : 1;
  return {
    groups: rates,
    fished: selectivity && groups.map((group, i) => fishedOf(group, i, selectivity)),
    shares,
    countsOffspring: roles.fecundity.factors.length === 1,
    // Stages that individuals stay in have no ages, so their λ is found as a matrix's is.
    isMatrix: roles.staying !== undefined,
    units: unitsOf(roles),
    aliveAtFirstAge: alive < 1 ? alive : undefined,
  };
}

function readRates(group: GroupRows, roles: Roles, facts: Facts): Rates {
  const { numbers, options, reading } = facts;
  const last = group.rows[group.rows.length - 1];
  if (last.isPlus && options.plusGroup === false) {
    refuse(placeIn(group, last), {
      code: "plus-group-denied",
      text: `age ${last.years}+ is a plus group, but this says that there is none. Remove one of the two.`,
      place: { option: "no-plusGroup" },
      remedies: [{ label: "Keep the plus group", set: { plusGroup: null } }],
    });
  }
  const { survival, plusGroupSurvival } =
    roles.survival?.meaning === "survivorship"
      ? fromSurvivorship(group, roles.survival, facts)
      : fromYearlySurvival(group, roles, facts);
  const rows = group.rows.slice(0, survival.length + 1);
  const zero = survival.findIndex((alpha) => !(alpha > 0));
  if (zero >= 0) {
    const text =
      "nobody survives this age, but later ones follow. Remove them, or mend the number.";
    refuse(placeIn(group, rows[zero]), { code: "unreached-age", text });
  }
  const { staying, value } = roles;
  if (!staying && !(plusGroupSurvival < 1)) {
    const text = `the plus group's survival is ${plusGroupSurvival}, so it would never die out. It must be below 1.`;
    refuse(placeIn(group, rows[survival.length]), { code: "immortal-plus-group", text });
  }
  if (plusGroupSurvival === 0 && (last.isPlus || options.plusGroup)) {
    const text = `nobody survives the last age, so it is no plus group. To make it one, give the share that survives it.`;
    doubt(reading, placeIn(group, last), { code: "empty-plus-group", text });
  }
  const split = staying && splitSurvivors(rows, [...survival, plusGroupSurvival], staying, facts);
  return {
    ...(group.name !== undefined && { name: group.name }),
    firstAge: rows[0].years,
    ageStep: facts.step,
    ...(group.labels && { labels: group.labels.slice(0, rows.length) }),
    ...(split
      ? chainOfRates(split.movingOn, split.staying)
      : { survival, ...(plusGroupSurvival > 0 && { plusGroupSurvival }) }),
    fecundity: readFecundity({ ...group, rows }, roles.fecundity, facts),
    value: value && rows.map((row) => numbers.read(row, value)),
  };
}

function readFecundity(group: GroupRows, { factors, per }: FecundityRole, facts: Facts): number[] {
  const [{ rows }, { numbers, reading }] = [group, facts];
  // Printed tables leave a dash at the ages before breeding.
  const young =
    factors.length > 1 ? 0 : rows.findIndex(({ cells }) => !isBlank(cells.at(factors[0].index)));
  if (young > 0) {
    const text = `it is blank before age ${rows[young].years}, and is read as 0 there.`;
    const place = { line: rows[0].number, column: factors[0].heading };
    doubt(reading, place, { code: "blank-fecundity", text });
  }
  const factor = (row: AgeRow, column: Column): number => {
    const number = numbers.read(row, column);
    if (column.meaning !== "maturity" || number <= 1) return number;
    const text = `a maturity of ${number} is above 1. ${IF_PERCENT}`;
    return refuse(placeIn(group, row), { code: "maturity-above-one", text });
  };
  const fecundityIn = (row: AgeRow): number =>
    factors.reduce((product, column) => product * factor(row, column), 1) /
    (per ? numbers.read(row, per) : 1);
  return rows.map((row, j) => (j < young ? 0 : fecundityIn(row)));
}

/** The share that survives a row's age, or NaN if that row alone does not say. */
function peekSurvival(row: AgeRow, role: SurvivalRole | undefined, facts: Facts): number {
  if (!role) return Math.exp(-(numberFlag(facts.options, "mortality") ?? NaN));
  if (role.meaning === "survivorship") return NaN;
  return yearlyOf(role.meaning, facts.numbers.peek(row, role.column) ?? NaN);
}

function fromYearlySurvival(group: GroupRows, roles: Roles, facts: Facts): Survival {
  const [{ survival: role, staying, fecundity }, { numbers, options }] = [roles, facts];
  const peek = (row: AgeRow): number => peekSurvival(row, role, facts);
  const yearly = (row: AgeRow): number => {
    if (!role) return peek(row);
    const number = numbers.read(row, role.column);
    if (role.meaning !== "death" || number <= 1) return yearlyOf(role.meaning, number);
    const text = `a share of ${number} cannot die. ${IF_PERCENT}`;
    return refuseCell(row, role.column, { code: "death-too-large", text });
  };
  // A life table often closes with ages that nobody reaches, and that spawn nothing.
  const lastBreeding = group.rows.findLastIndex((row) =>
    fecundity.factors.every((column) => (numbers.peek(row, column) ?? 0) > 0),
  );
  const end = role ? group.rows.findIndex((row, j) => j >= lastBreeding && peek(row) === 0) : -1;
  const isClosed = end >= 0 && !group.rows.slice(end + 1).some((row) => peek(row) > 0);
  const rows = isClosed ? group.rows.slice(0, end + 1) : group.rows;

  const last = rows[rows.length - 1];
  const cell = role && (last.cells.at(role.column.index) ?? "");
  const isEmpty = role !== undefined && isBlank(cell);
  const hasEnd = staying !== undefined && !isOpenEnded(last, staying);
  const needsSurvival = hasEnd && numbers.peek(last, staying) !== 1;
  if (isEmpty && needsSurvival) numbers.read(last, role.column);
  if (isEmpty && (last.isPlus || options.plusGroup)) {
    const text =
      "the plus group's survival is missing. Give it, or make the last age an ordinary one.";
    refuse(placeIn(group, last), { code: "no-plus-group-survival", text });
  }
  const isInfinite = role?.meaning === "mortality" && /^inf(?:inity)?$/i.test(String(cell));
  const survivors = isEmpty || isInfinite ? 0 : yearly(last);
  if (hasEnd && options.plusGroup !== undefined) {
    const text = `this is ignored, since ${describe(staying.heading)} says how long the last stage lasts. To let all its survivors stay, leave that cell blank.`;
    const place = { option: options.plusGroup ? "plusGroup" : "no-plusGroup" };
    doubt(facts.reading, place, { code: "last-stage-given", text });
  }
  if (!staying && survivors > 0 && !last.isPlus && options.plusGroup === undefined) {
    const label = group.labels?.[rows.length - 1];
    const text = label
      ? `the last stage, ${describe(label)}, has survivors (${brief(survivors)}), and no column says whether they stay in it.`
      : `the last age, ${last.years}, has survivors (${brief(survivors)}) but is not written ${last.years}+.`;
    const remedies = LAST_AGE.slice(survivors < 1 ? 0 : 1);
    refuse(placeIn(group, last), { code: "open-last-age", text, remedies });
  }
  const plusGroupSurvival = options.plusGroup === false && !hasEnd ? 0 : survivors;
  return { survival: rows.slice(0, -1).map(yearly), plusGroupSurvival };
}

function fromSurvivorship(group: GroupRows, role: SurvivalRole, facts: Facts): Survival {
  const { numbers, options, reading } = facts;
  const alive = group.rows.map((row) => numbers.read(row, role.column));
  const ages = alive.findLastIndex((count) => count > 0) + 1;
  const gap = alive.slice(0, ages || 1).indexOf(0);
  if (gap >= 0) {
    const text = `nobody is alive at this age. Mend the number, or remove this age and the later ones.`;
    refuse(placeIn(group, group.rows[gap]), { code: "unreached-age", text });
  }
  const survival = alive.slice(1, ages).map((count, j) => count / alive[j]);
  const last = group.rows[ages - 1];
  const place = placeIn(group, last);
  // A confirming column of yearly rates may say what share survives the last age.
  const closing = role.confirmations
    .filter(({ meaning, isShifted }) => meaning !== "survivorship" && !isShifted)
    .map(({ column, meaning, unit = 1 }) =>
      yearlyOf(meaning, (numbers.peek(last, column) ?? NaN) / unit),
    )
    .find((share) => share >= 0);
  if (ages < alive.length || closing === 0) return { survival, plusGroupSurvival: 0 };
  const ratio = survival.at(-1) ?? 1;
  if (!(last.isPlus || options.plusGroup)) {
    const text = `survivorship does not say what follows the last age, which is not written ${last.years}+, so all are taken to die.`;
    const remedies = LAST_AGE.slice((closing ?? ratio) < 1 ? 0 : 1);
    if (options.plusGroup === undefined)
      doubt(reading, place, { code: "assumed-last-age", text, remedies });
    return { survival, plusGroupSurvival: 0 };
  }
  if (closing !== undefined) return { survival, plusGroupSurvival: closing };
  if (ratio >= 1) {
    const text = `survivorship does not show how the plus group survives. Give survival or mortality instead.`;
    refuse(place, { code: "no-plus-group-survival", text });
  }
  const text = `survivorship does not say how the plus group survives, so the last ratio is used (${brief(ratio, 6)}). To set it, give survival or mortality instead.`;
  doubt(reading, place, { code: "assumed-plus-group-survival", text });
  return { survival, plusGroupSurvival: ratio };
}

/** Each group's part of the recruits. */
function readShares(column: Column | undefined, { groups, numbers, reading }: Facts): number[] {
  if (!column) return groups.map(() => 1 / groups.length);
  const shares = groups.map((group) => {
    const given = group.rows.filter(({ cells }) => !isBlank(cells.at(column.index)));
    const share = numbers.read(given.at(0) ?? group.rows[0], column);
    const other = given.find((row) => numbers.read(row, column) !== share);
    if (other) {
      const text = `the share differs from ${share} on ${lineName(given[0])}. A group has one share of the recruits.`;
      refuse(placeIn(group, other), { code: "share-varies", text });
    }
    if (share > 0) return share;
    const text = "the share is 0, so the group is empty. Remove its rows.";
    return refuse(placeIn(group, given[0]), { code: "empty-group", text });
  });
  const total = sum(shares);
  const [place, found] = [
    { column: column.heading },
    `the groups' shares add up to ${brief(total, 6)}`,
  ];
  if (Math.abs(total - 1) > SHARE_ROUNDING) {
    const text = `${found}, not 1. Give each its part of all recruits, and check that no group is missing.`;
    refuse(place, { code: "shares-miss-one", text });
  }
  if (Math.abs(total - 1) > 1e-9)
    doubt(reading, place, { code: "shares-scaled", text: `${found}, and were scaled to 1.` });
  return shares.map((share) => share / total);
}
