// Reads a projection matrix. An entry's column is the class that individuals are in, and its row is
// the class that they go to. The entries are split into offspring and survivors: by separate
// matrices, by an option, or else by taking the first row as offspring. A matrix of this form gives
// an age chain, with fecundity β, survival α and stasis s, and any other gives transitions:
//
//     β₁ or s₁   β₂   β₃
//        α₁      s₂   0
//        0       α₂   s₃
import type { OptionChanges, Remedy } from "../../../model/diagnostic.js";
import { describe } from "../../../model/errors.js";
import { packMatrix } from "../../../model/matrix.js";
import { Resolvent } from "../../../model/resolvent.js";
import { ageAt } from "../../../model/serialise.js";
import { sum } from "../../../model/sums.js";
import { note } from "../../reading.js";
import { MOST_ROUNDED_SHARE, WHICH_WAY } from "../../transposed.js";
import { brief } from "../cells/numbers.js";
import type { Block } from "../layout/square.js";
import type { OpenSheet } from "../layout/types.js";
import { refuseFlags, type TableOptions } from "../options.js";
import type { AnyRates, Population, Rates } from "../population.js";
import { type Checks, type TableFinding, stopAtFirst, warnOfEach } from "../rules.js";
import {
  columnSums,
  type Entries,
  findEntry,
  firstStaying,
  isLeslie,
  isLikeChain,
  mapEntries,
  readEntries,
  transposed,
} from "./matrix-entries.js";
import { type Ages, agesInLabels, labelsOf, namesAdults } from "./matrix-labels.js";
import {
  type Cycle,
  cycleOf,
  misfitsOf,
  namedEntries,
  recruitClassOf,
  suitableRecruitClass,
} from "./offspring.js";

interface Matrix extends Omit<Block, "offspring" | "whole">, Pick<OpenSheet, "options"> {
  /** The main matrix, as it is written. */
  readonly entries: Entries;
  readonly survivors: Entries;
  readonly offspring: Entries;
  /** The sum of both, where the file gives that too. */
  readonly whole: Entries | undefined;
  /** What says which entries are offspring. */
  readonly source: "matrices" | "option" | "first row";
  /** The share of each class that survives. */
  readonly surviving: readonly number[];
  /** The position of the only class whose offspring are recruits, if an option names one. */
  readonly recruitClass: number | undefined;
  readonly cycle: Cycle;
  readonly misfits: Partial<ReturnType<typeof misfitsOf>>;
  readonly packed: ReturnType<typeof packMatrix>;
}

/** A message lists at most this many classes. */
const MOST_LISTED = 20;

/** The wording of a heading for what a matrix has on its diagonal, and a table cannot hold. */
export const OF_STAYING = /\b(?:stasis|stay\w*|remain\w*|duration)\b/;

const AS_FECUNDITY = { label: "Read it as fecundity", set: { firstEntry: "fecundity" } };
const AS_STASIS = { label: "Read it as the share that stays", set: { firstEntry: "stasis" } };

function nameOf({ labels }: Matrix, j: number): string {
  return `${j + 1}${labels && labels[j] !== String(j + 1) ? ` (${describe(labels[j])})` : ""}`;
}

/** The names of the first few classes that pass the test. */
function listOf(matrix: Matrix, test: (j: number) => boolean): string {
  const names = matrix.entries.flatMap((_, j) => (test(j) ? nameOf(matrix, j) : []));
  return names.slice(0, MOST_LISTED).join(", ");
}

/** A finding about the entry in row `to` and column `from`. `rest` ends its sentence. */
function atEntry(matrix: Matrix, to: number, from: number, rest: string): TableFinding {
  const text = `the entry in row ${nameOf(matrix, to)}, column ${nameOf(matrix, from)} is ${matrix.entries[to][from]}, ${rest}`;
  return { text, place: { line: matrix.rows[to].number } };
}

/** Removes those of the options that are given, since a remedy's own option would refuse them. */
function without({ options }: Matrix, ...names: (keyof TableOptions)[]): OptionChanges {
  return Object.fromEntries(names.filter((name) => options[name]).map((name) => [name, null]));
}

/**
 * The ways to say which entries of a single matrix are offspring. No list is suggested: the numbers
 * cannot tell, and a wrong one that is copied would be read without a warning.
 */
function waysToSplit(matrix: Matrix): Remedy[] {
  if (matrix.source === "matrices") return [];
  return [
    {
      label: "Name the entries that are offspring",
      set: without(matrix, "firstEntry"),
      ask: { offspring: "ROWS:COLUMNS" },
    },
    {
      label: "Give matU here, and the offspring apart",
      set: without(matrix, "firstEntry", "offspring"),
      ask: { matF: "FILE" },
    },
  ];
}

/** Names the entries of the first row that are read as offspring, which keeps that reading. */
function confirmFirstRow(matrix: Matrix): Remedy {
  const first = matrix.offspring[0].findIndex((count) => count > 0) + 1;
  const offspring = `1:${first}${first < matrix.size ? `-${matrix.size}` : ""}`;
  return { label: "Confirm that reading", set: { ...without(matrix, "firstEntry"), offspring } };
}

/** Offers a recruit class with which the matrix can be read, if there is one but the given one. */
function waysToRecruit({ survivors, offspring, recruitClass }: Matrix): Remedy[] {
  const found = suitableRecruitClass(survivors, offspring);
  if (found === undefined || found === recruitClass) return [];
  const label = "Name the one class whose offspring pass through the curve";
  return [{ label, ask: { recruitClass: String(found + 1) } }];
}

/** Whether no more than all of each class would survive, if the offspring were the first column. */
function fitsTransposed(entries: Entries): boolean {
  return entries.every((row) => sum(row.slice(1)) <= MOST_ROUNDED_SHARE);
}

/** Whether an entry of the first row could be survivors, without more than all surviving. */
function couldSurvive({ offspring, surviving }: Matrix, from: number): boolean {
  return offspring[0][from] > 0 && offspring[0][from] + surviving[from] <= MOST_ROUNDED_SHARE;
}

/** The top-left entry is above 0, and nothing says whether it is offspring. */
function isFirstEntryOpen({ source, options, entries }: Matrix): boolean {
  return source === "first row" && !options.firstEntry && entries[0][0] > 0;
}

/** A finding about the largest entry of the first class of which more than all would survive. */
function atExcess(matrix: Matrix, rest: string): TableFinding | false {
  const from = matrix.surviving.findIndex((share) => share > MOST_ROUNDED_SHARE);
  if (from < 0) return false;
  const column = matrix.survivors.map((row) => row[from]);
  const cause = `and more than all of class ${from + 1} stay or move on (${brief(matrix.surviving[from])})${rest}`;
  const found = atEntry(matrix, column.indexOf(Math.max(...column)), from, cause);
  return { ...found, remedies: waysToSplit(matrix) };
}

const MATRIX_CHECKS: Checks<[Matrix]> = {
  "transposed-matrix"(matrix) {
    const { entries, source, options } = matrix;
    if (source !== "first row" || options.recruitClass || isLikeChain(entries)) return false;
    // Transposed, some of the first class must move on.
    if (!findEntry(entries, (to, from) => to === 0 && from > 0)) return false;
    const rest = ", so the matrix seems to be transposed. Put the fecundities in the first row.";
    const hasLargeEntry = entries.some(([entry], to) => to > 1 && entry > 1);
    const isSuspect = hasLargeEntry || isLikeChain(transposed(entries));
    return isSuspect && fitsTransposed(entries) && atExcess(matrix, rest);
  },
  "offspring-below-first-row": (matrix) =>
    matrix.source === "first row" &&
    !matrix.options.recruitClass &&
    !isLikeChain(matrix.entries) &&
    atExcess(
      matrix,
      ", so there seem to be offspring below the first row, unless the matrix is transposed or in percent.",
    ),
  "no-offspring"(matrix) {
    if (matrix.cycle.fecundity.some((count) => count > 0)) return false;
    if (findEntry(matrix.offspring, () => true)) {
      const text = `no offspring arrive in class ${matrix.options.recruitClass ?? ""}.`;
      return { text, remedies: [...waysToRecruit(matrix), ...waysToSplit(matrix)] };
    }
    const where = matrix.source === "first row" ? "in the first row" : "given as offspring";
    const text = `the entries ${where} hold no offspring, so the population dies out and there is no harvest to sustain.`;
    return { text, remedies: waysToSplit(matrix) };
  },
  "ambiguous-first-entry"(matrix) {
    const { entries } = matrix;
    if (!isFirstEntryOpen(matrix) || entries[0][0] >= 1 || isLeslie(entries)) return false;
    const rest = `which in a stage matrix could be the first class's offspring or the share that stays in it.${couldSurvive(matrix, 0) ? "" : " As stasis, more than all of the class would survive."} If it holds both, give the survivors and the offspring as two matrices.`;
    return { ...atEntry(matrix, 0, 0, rest), remedies: [AS_FECUNDITY, AS_STASIS] };
  },
  "immortal-class"(matrix) {
    const stuck = new Resolvent(matrix.packed.reached).endlessClass;
    if (stuck === undefined) return false;
    const remedies = [
      ...(matrix.options.recruitClass ? waysToRecruit(matrix) : []),
      ...waysToSplit(matrix),
    ];
    const rest = "so nobody would ever leave that class. A share that stays must be below 1.";
    if (matrix.survivors[stuck][stuck] >= 1)
      return { ...atEntry(matrix, stuck, stuck, rest), remedies };
    const cause = matrix.options.recruitClass
      ? "Their survival, with the offspring that do not pass through the curve, replaces them all"
      : "Some must die, and offspring must not count as survivors";
    const text = `even without recruits, class ${nameOf(matrix, stuck)} and those that lead back to it would never die out. ${cause}.`;
    return { text, remedies };
  },
  "offspring-differ"(matrix) {
    const from = matrix.misfits.beyondRounding;
    if (from === undefined) return false;
    const remedies = waysToRecruit(matrix);
    const text = `the offspring of class ${nameOf(matrix, from)} are spread over the classes differently from those of the others, but all recruits of one curve must be spread alike.`;
    const rest = ` Nor can the curve limit only the offspring in one class, since the others would then grow without bound. If an average spread will do, give that to every class.`;
    return { text: remedies.length > 0 ? text : text + rest, remedies };
  },
  "unreached-breeders"(matrix) {
    const { cycle, packed } = matrix;
    if (cycle.fecundity.some((count, j) => count > 0 && packed.isReached[j])) return false;
    const breeding = listOf(matrix, (j) => cycle.fecundity[j] > 0);
    const text = `no recruit ever reaches a class that has offspring, so there is no harvest to sustain, even if the matrix has an eigenvalue above 1. Check that it is not transposed, and mend the entries that should lead to these classes: ${breeding}.`;
    const others = matrix.options.recruitClass ? waysToRecruit(matrix) : [];
    return { text, remedies: [...others, ...waysToSplit(matrix)] };
  },
};

const MATRIX_DOUBTS: Checks<[Matrix]> = {
  "assumed-first-entry"(matrix) {
    const { entries, labels } = matrix;
    if (!isFirstEntryOpen(matrix)) return false;
    const [[entry, second]] = entries;
    // The first class may be a seed bank if the classes have names, or the second does not breed.
    const hasNames = labels?.some((label) => !/^(?:ages?|[xv])?[\W_]*\d/i.test(label)) ?? false;
    const isLikeStages = firstStaying(entries) > 0 || second === 0 || hasNames;
    if (isLeslie(entries) && !(couldSurvive(matrix, 0) && isLikeStages)) return false;
    const text = `the top-left entry, ${entry}, is read as fecundity. It must not include those who stay in the first class.`;
    return { text, remedies: entry < 1 ? [AS_STASIS] : [] };
  },
  "assumed-offspring"(matrix) {
    const { entries, source } = matrix;
    if (source !== "first row" || isLeslie(entries)) return false;
    const remedies = [...waysToSplit(matrix), confirmFirstRow(matrix)];
    const from = entries.findIndex((_, j) => j > 0 && couldSurvive(matrix, j));
    const rest =
      "which is read as offspring, but could be survivors that return to the first class.";
    if (from > 0) return { ...atEntry(matrix, 0, from, rest), remedies };
    const text = `the first row is read as offspring, and all other entries as survivors. With only two classes, or where individuals shrink or skip a class, the numbers cannot confirm that.`;
    return (matrix.size === 2 || !isLikeChain(entries)) && { text, remedies };
  },
  "survival-above-one": (matrix) =>
    atExcess(
      matrix,
      ", which is read as growth. Check that the matrix is not transposed or in percent, and that these are not offspring.",
    ),
  "possibly-transposed"({ entries, offspring, survivors, source, labels }) {
    // In parts, only the first class breeds and nobody moves on. The numbers look the same where
    // the adults are listed first, which only a label can show.
    const isSuspect =
      source === "first row"
        ? !isLikeChain(entries) && isLikeChain(transposed(entries)) && fitsTransposed(entries)
        : !findEntry(offspring, (_, from) => from > 0) &&
          !findEntry(survivors, (to, from) => to > from) &&
          !namesAdults(labels?.[0]);
    return isSuspect && `the matrix may be transposed. ${WHICH_WAY}`;
  },
  "offspring-counted-twice": ({ source, survivors, offspring }) =>
    source === "matrices" &&
    !findEntry(offspring, (to, from) => survivors[to][from] < offspring[to][from]) &&
    "the transitions are at least as large as the offspring in every entry. If they are the whole matrix (matA) and not matU, the offspring are counted twice.",
  "parts-disagree"(matrix) {
    const { survivors, offspring, whole } = matrix;
    const parts = mapEntries(survivors, (entry, to, from) => entry + offspring[to][from]);
    const excess = mapEntries(whole ?? [], (entry, to, from) => {
      const allowed = (MOST_ROUNDED_SHARE - 1) * Math.max(entry, 1);
      return Math.abs(entry - parts[to][from]) - allowed;
    });
    const [to, from] = findEntry(excess, () => true) ?? [];
    if (to === undefined || from === undefined) return false;
    return `in row ${nameOf(matrix, to)}, column ${nameOf(matrix, from)}, matA has ${whole?.[to][from]}, but its parts add up to ${brief(parts[to][from], 6)}. The parts are read.`;
  },
  "rounded-offspring"(matrix) {
    if (matrix.misfits.inexact === undefined) return false;
    const text = `the offspring of the classes are spread alike only to the digits given. Their average spread is used, so the growth rate may differ slightly from the matrix's.`;
    return { text, remedies: waysToRecruit(matrix) };
  },
  "unreached-class"(matrix) {
    const { isReached } = matrix.packed;
    const count = isReached.filter((is) => !is).length;
    if (count === 0) return false;
    return `no recruit ever reaches ${count} of the ${matrix.size} classes, which therefore stay empty: ${listOf(matrix, (j) => !isReached[j])}. If that is not meant, mend the entries that lead there.`;
  },
};

export function readMatrix(block: Block, sheet: OpenSheet): Population<AnyRates> {
  refuseFlags(
    sheet.options,
    ["column", "ignoreColumn", "plusGroup", "unevenFirstAges", "mortality", "years"],
    "the file is a projection matrix, whose entries give all the rates",
  );
  const matrix = splitMatrix(block, sheet);
  stopAtFirst(MATRIX_CHECKS, {}, matrix);
  warnOfEach(sheet.reading, MATRIX_DOUBTS, {}, matrix);
  const chain = chainOf(matrix.cycle);
  const ages = chain ? agesInLabels(block) : {};
  tellOfParts(matrix, chain, ages, sheet);
  const { fecundity } = matrix.cycle;
  const rates = { ...ages, ...(chain ?? matrix.cycle), fecundity, labels: labelsOf(block, ages) };
  const groups = [{ ...rates, value: undefined }];
  return { groups, shares: [1], countsOffspring: true, isMatrix: true };
}

function splitMatrix(block: Block, sheet: OpenSheet): Matrix {
  const { options } = sheet;
  const { size, offspring: parts = [] } = block;
  const named = options.offspring === undefined ? "first row" : "option";
  const source = parts.length > 0 ? "matrices" : named;
  if (source === "matrices")
    refuseFlags(options, ["offspring", "firstEntry"], "the offspring have a matrix of their own");
  if (source === "option") refuseFlags(options, ["firstEntry"], "the offspring are already named");
  const [entries, ...others] = readEntries([block, ...parts, ...[block.whole ?? []].flat()], sheet);
  const whole = block.whole && others.pop();
  const isOffspring =
    options.offspring === undefined
      ? (to: number, from: number): boolean =>
          source === "first row" && to === 0 && (from > 0 || options.firstEntry !== "stasis")
      : namedEntries(options.offspring, size);
  const survivors = mapEntries(entries, (entry, to, from) => (isOffspring(to, from) ? 0 : entry));
  const offspring = mapEntries(entries, (entry, to, from) =>
    others.reduce((total, part) => total + part[to][from], isOffspring(to, from) ? entry : 0),
  );
  const recruitClass =
    options.recruitClass === undefined ? undefined : recruitClassOf(options.recruitClass, block);
  const cycle = cycleOf(survivors, offspring, recruitClass);
  return {
    ...block,
    ...{ options, entries, survivors, offspring, whole, source, recruitClass, cycle },
    surviving: columnSums(survivors),
    misfits: recruitClass === undefined ? misfitsOf(offspring, cycle) : {},
    packed: packMatrix(cycle.entry, (k) => cycle.transitions[k]),
  };
}

type Chain = Required<Pick<Rates, "survival" | "stasis">>;

/** The cycle as an age chain, if recruits enter the first class and move on by one at a time. */
function chainOf({ transitions, entry }: Cycle): Chain | undefined {
  const survival = transitions.slice(1).map((row, j) => row[j]);
  const isChain =
    entry.every((share, k) => k === 0 || share === 0) &&
    survival.every((share) => share > 0) &&
    !findEntry(transitions, (to, from) => from !== to && from !== to - 1);
  return isChain ? { survival, stasis: transitions.map((row, j) => row[j]) } : undefined;
}

function tellOfParts(matrix: Matrix, chain: Chain | undefined, ages: Ages, sheet: OpenSheet): void {
  const { source, options, entries, labels, cycle, size } = matrix;
  const { reading } = sheet;
  const isDoubted = reading.diagnostics.some(({ code }) => code === "assumed-first-entry");
  if (source === "first row" && entries[0][0] > 0 && !isDoubted)
    note(reading, "first-entry", `the top-left entry = ${options.firstEntry ?? "fecundity"}`);
  const fecundity = {
    matrices: "the matrices of offspring",
    option: `the entries ${options.offspring ?? ""}`,
    "first row": "the first row",
  }[source];
  const hasStasis = chain?.stasis.slice(0, -1).some((share) => share > 0);
  const survival = chain
    ? `survival = the subdiagonal; ${hasStasis ? "stasis = the diagonal" : "a Leslie matrix"}`
    : `transitions = ${source === "matrices" ? "matU" : "the other entries"}`;
  note(reading, "matrix-parts", `fecundity = ${fecundity}; ${survival}`);
  const entered = cycle.entry.flatMap((share, k) =>
    share > 0 ? `class ${k + 1}${share < 1 ? ` (${brief(100 * share)}%)` : ""}` : [],
  );
  if (cycle.entry[0] < 1 || options.recruitClass) {
    const others = options.recruitClass ? "; any other offspring are transitions" : "";
    note(reading, "entry", `recruits enter ${entered.slice(0, MOST_LISTED).join(", ")}${others}`);
  }
  const named = labels
    ?.slice(0, MOST_LISTED)
    .map((name, j) => `${ageAt(ages, j)} = ${describe(name)}`);
  note(reading, "classes", `classes: ${named?.join(", ") ?? `1 to ${size}`}`);
}
