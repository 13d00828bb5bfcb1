import { type Command, Option } from "commander";
import { solve } from "../algorithm/solve.js";
import { ratesOf, type Rule } from "../analysis/rule-states.js";
import {
  DEFAULT_YEARS,
  MOST_YEARS,
  simulate,
  type SimulateOptions,
  type Simulation,
} from "../analysis/simulate.js";
import { readHarvested, readRows } from "../certificate/claim.js";
import { asRows, type Rows } from "../certificate/harvested.js";
import { jsonText } from "../formats/json-text.js";
import type { ReadOptions } from "../formats/read.js";
import { isRecord } from "../model/records.js";
import type { Harvest, Model } from "../model/types.js";
import { simulationChart } from "../render/model-charts.js";
import { ruleText } from "../render/rules.js";
import { describeQuota, describeSimulation, simulationCsv } from "../render/simulation.js";
import { renderFor } from "../runner/drawing.js";
import { inFile, readJsonFile } from "../runner/read-files.js";
import { forceOption, nonNegativeNumber, wholeNumber } from "./arguments.js";
import { loadStrictModel, MODEL_ARGUMENT, withModelOptions } from "./model-input.js";
import { deliver, print } from "./output.js";
import { checkResultFlags } from "./results.js";
import { readRule } from "./rule.js";

/** A second simulation multiplies the harvest by this, to show how much margin it has. */
const A_LITTLE_MORE = 1.01;

/**
 * The two uses of --years here: a number of years to run, and a range of a table's years to read.
 */
interface Years {
  readonly count: number;
  readonly range?: string;
}

function readYears(text: string, before: Years): Years {
  return /^\s*\d+\s*[-–:]/.test(text)
    ? { ...before, range: text }
    : { ...before, count: wholeNumber(1, MOST_YEARS)(text) };
}

interface Flags extends Omit<ReadOptions, "years"> {
  readonly from: string;
  readonly harvest: string;
  readonly rule?: string;
  readonly optimalRates?: boolean;
  readonly times: number;
  readonly years: Years;
  readonly csv?: string;
  readonly plot?: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

export function define(command: Command): void {
  command
    .argument("<model>", MODEL_ARGUMENT)
    .option("--from <start>", 'unharvested, optimal, or a JSON file with "stock"', "unharvested")
    .option("--harvest <quota>", 'optimal, or a JSON file with "harvest"', "optimal")
    .addOption(
      new Option(
        "--rule <age:rate>",
        'in place of a quota, take one share from a minimum age on, such as 4:0.3; an age alone gets its best rate, and "best" is the best rule',
      ).conflicts(["harvest", "optimalRates"]),
    )
    .addOption(
      new Option(
        "--optimal-rates",
        "in place of a quota, take the share of each class that the optimum takes",
      ).conflicts("harvest"),
    )
    .option("--times <factor>", "multiply the quota or the rates by this", nonNegativeNumber, 1)
    .addOption(
      new Option(
        "--years <n>",
        "how long to run; a range such as 2018-2020 chooses a table's years instead; may be repeated",
      )
        .argParser(readYears)
        .default({ count: DEFAULT_YEARS }, String(DEFAULT_YEARS)),
    )
    .option("--csv <file>", 'write a row for each year; "-" prints them')
    .option("--plot <file>", "draw the spawning stock and the yield, as .svg or .pdf")
    .option("--json", "print the simulations as JSON")
    .addOption(forceOption());
  withModelOptions(command).action(run);
}

/** The harvest or the stock in a file, which may hold a whole answer or only the rows. */
async function rowsInFile(file: string, part: "harvest" | "stock", model: Model): Promise<Rows> {
  const json = await readJsonFile(file);
  return inFile(file, () => {
    if (!isRecord(json)) return readRows(json, model, part);
    return part === "harvest" && !json.harvest && json.harvested
      ? asRows(model, readHarvested(json.harvested, model))
      : readRows(json[part], model, part);
  });
}

/** What a simulation takes each year. */
interface Regime {
  /** What the legend calls it. */
  readonly name: string;
  readonly isQuota?: boolean;
  /** The spawning stock that the harvest should lead to, if it is the optimum's own quota. */
  readonly target?: number;
  /** A line that says what a rule takes. */
  readonly heading?: string;
  readonly rule?: Rule;
  times(factor: number): SimulateOptions;
}

async function regimeOf(model: Model, flags: Flags, optimum: () => Harvest): Promise<Regime> {
  const scaled = (rows: Rows, factor: number, most: number): number[][] =>
    rows.map((row) => Array.from(row, (amount) => Math.min(amount * factor, most)));
  if (flags.rule === undefined && !flags.optimalRates) {
    const isOptimal = flags.harvest === "optimal";
    const quota = isOptimal ? optimum().harvest : await rowsInFile(flags.harvest, "harvest", model);
    return {
      name: "the quota",
      isQuota: true,
      target: isOptimal && flags.times === 1 ? optimum().aggregate : undefined,
      times: (factor) => ({ harvest: scaled(quota, factor, Infinity) }),
    };
  }
  if (flags.rule !== undefined) {
    const given = readRule(flags.rule, model);
    const ruleAt = (factor: number): Rule => ({
      fromAge: given.fromAge,
      rate: Math.min(given.rate * factor, 1),
    });
    const rule = ruleAt(flags.times);
    return {
      name: "the rule",
      heading: `The rule is to ${ruleText(model, rule)}.\n`,
      rule,
      times: (factor) => ({ rates: ratesOf(model, ruleAt(factor)) }),
    };
  }
  const { harvest, stock } = optimum();
  const rates = harvest.map((row, i) =>
    Array.from(row, (taken, j) => taken && taken / (taken + stock[i][j])),
  );
  return { name: "the rates", times: (factor) => ({ rates: scaled(rates, factor, 1) }) };
}

async function run(file: string, flags: Flags): Promise<void> {
  const { csv, plot } = flags;
  checkResultFlags(flags);
  const model = await loadStrictModel(file, { ...flags, years: flags.years.range });
  let solved: Harvest | undefined;
  const optimum = (): Harvest => (solved ??= solve(model));
  let stock: Rows | undefined;
  if (flags.from === "optimal") stock = optimum().stock;
  else if (flags.from !== "unharvested") stock = await rowsInFile(flags.from, "stock", model);
  const regime = await regimeOf(model, flags, optimum);
  const under = (factor: number): Simulation =>
    simulate(model, { stock, years: flags.years.count, ...regime.times(factor) });
  const [given, more] = [under(flags.times), under(flags.times * A_LITTLE_MORE)];

  if (plot !== undefined) {
    const chart = simulationChart(
      [
        [regime.name, given],
        ["1% more", more],
      ],
      model.units,
    );
    await deliver(plot, await renderFor(plot, chart));
  }
  if (csv !== undefined) await deliver(csv, simulationCsv(given));
  if (csv === "-") return;
  if (flags.json) return print(jsonText({ rule: regime.rule, ...given, onePercentMore: more }));
  const { isQuota } = regime;
  const describe = (simulation: Simulation, target?: number): string =>
    describeSimulation(model, simulation, target) +
    (isQuota ? describeQuota(model, simulation) : "");
  await print(
    `${regime.heading ?? ""}${describe(given, regime.target)}\nWith ${isQuota ? "a quota of 1% more" : "rates that are 1% higher"}:\n${describe(more)}`,
  );
}
