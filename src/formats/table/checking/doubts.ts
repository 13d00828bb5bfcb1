// Warnings about a table that was read in a way that is plausible, but may well be wrong.
import { describe } from "../../../model/errors.js";
import { textAt } from "../cells/sheet.js";
import type { GroupRows } from "../layout/groups.js";
import { readAs } from "../naming/advice.js";
import { type Column, isUnknown } from "../naming/headings.js";
import { isOfStages, OF_MALES, wordsOf } from "../naming/recognise.js";
import { CHOSEN, GUESS, IN_WORDS, type Meaning } from "../naming/vocabulary.js";
import type { Rates } from "../population.js";
import { type Checks, type Found, warnOfEach, warnOfFirst } from "../rules.js";
import { OF_STAYING } from "./matrix.js";
import type { Facts } from "./profile.js";
import { ignoredColumns, type Roles, usedColumns } from "./roles.js";

interface ReadTable extends Facts {
  readonly roles: Roles;
  readonly rates: readonly Rates[];
}

const LOOKS_LIKE = "it is ignored, but looks like";
/** The column is what its rule looks for, but ignoring it does no harm. */
const HARMLESS: Found = [];

function isAllZeros(column: Column, { groups, numbers }: Facts): boolean {
  return groups.every(({ rows }) => rows.every((row) => !numbers.peek(row, column)));
}

function spawningTime(rate: "m" | "f", column: Column, table: ReadTable): Found {
  const option = `${rate}BeforeSpawning` as const;
  if (table.options[option] !== undefined || isAllZeros(column, table)) return HARMLESS;
  const text = `${LOOKS_LIKE} the share of ${rate.toUpperCase()} that comes before spawning, which is taken to be 0.`;
  return { text, remedies: [{ label: "In msy, give that share", ask: { [option]: "SHARE" } }] };
}

function otherValue(what: string, column: Column, { header, roles, options }: ReadTable): Found {
  if (roles.value?.rank === CHOSEN || options.value !== undefined) return HARMLESS;
  return { text: `${LOOKS_LIKE} ${what}`, remedies: readAs(header, column, "value") };
}

type Lookalikes = Checks<[words: string, Column, ReadTable]>;

/** What any ignored column may look like. Only the first rule that fits a column is applied. */
const IGNORED: Lookalikes = {
  "ignored-m-before-spawning": (words, column, table) =>
    /^(?:p|prop)m$|^m ?prop$|^m spa?wn$|\bm before spawn/.test(words) &&
    spawningTime("m", column, table),
  "ignored-f-before-spawning": (words, column, table) =>
    /^(?:p|prop)f$|^f ?prop$|^(?:f|harvest) spa?wn$|\bf before spawn/.test(words) &&
    (table.roles.selectivity ? spawningTime("f", column, table) : HARMLESS),
};

/** What else it may look like, unless its heading is known to be nothing that a model needs. */
const POSSIBLY_NEEDED: Lookalikes = {
  ...IGNORED,
  "ignored-fleet": (words, column, table) =>
    table.roles.selectivity &&
    /\b[dl]?sel(?:ex|ect\w*|\d*)\b|\b(?:retention|retained|disc(?:ards?)?|dwt)\b|^f(?:\d+$| .)/.test(
      words,
    ) &&
    (isAllZeros(column, table)
      ? HARMLESS
      : `${LOOKS_LIKE} a second fleet, or discards. One selectivity is read, and all that it kills is yield: add up the fleets' F at age in one column, and value each age at what is landed.`),
  "ignored-price": (words, column, table) =>
    /\b(?:prices?|preis|prix|precio|worth|revenue|profit|income|usd|eur|value)\b|цена/.test(
      words,
    ) &&
    otherValue("a price. A price by weight must be multiplied by the weight first.", column, table),
  "ignored-catch-weight": (words, column, table) =>
    /\b(?:catch|landings?) (?:wt|weight)\b|\bwaa catch\b|^c ?wt?$|^weca$/.test(words) &&
    otherValue("the weight in the catch, by which the yield could be counted.", column, table),
  "ignored-share"(words, column, { header, roles, profileOf }) {
    const wording =
      /\b(?:shares?|ratio|split|apportion\w*|allocation)\b|\b(?:prop\w*|frac\w*|percent\w*|pct)\b(?: of)?(?: (?:recruit\w*|females?|males?|sex|group)|$)/;
    if (!wording.test(words)) return false;
    const text = `${LOOKS_LIKE} a share. A share of females must be multiplied into fecundity.`;
    const isOneAGroup = profileOf(column).series.every(
      (row) => !row.some((x) => x > 0 && x !== row[0]),
    );
    const remedies = isOneAGroup ? readAs(header, column, "share") : [];
    return roles.share ? HARMLESS : { text, remedies };
  },
  "ignored-sex": (words) =>
    /\b(?:males?|females?|sons|machos?|hembras?)\b|. [mf]$/.test(words) &&
    `${LOOKS_LIKE} a second sex. Only one is read; for both, give each its own rows, with a column headed sex.`,
  "ignored-duration": (_, column, { header, roles }) =>
    column.meaning === "duration" &&
    (roles.staying
      ? HARMLESS
      : {
          text: `${LOOKS_LIKE} the years spent in each class. In a table of ages everybody moves on at each step.`,
          remedies: readAs(header, column, "duration"),
        }),
  "ignored-shrinkage": (words, column, table) =>
    /\b(?:shrink|retrogress|regress|skip)\w*/.test(words) &&
    (isAllZeros(column, table)
      ? HARMLESS
      : `${LOOKS_LIKE} a share that shrinks or skips a class. In a table, survivors only stay or move on by one class; for other moves, give a projection matrix.`),
  "staying-beside-growth": (words, _, { roles: { staying } }) =>
    staying?.meaning === "growth" &&
    OF_STAYING.test(words) &&
    `${LOOKS_LIKE} the share that stays in a stage. ${describe(staying.heading)} is read as a share of the survivors; if it is a share of all, divide it by survival.`,
  "ignored-staying": (words, _, { roles }) =>
    !roles.staying &&
    OF_STAYING.test(words) &&
    `${LOOKS_LIKE} the share that stays in a class. Everybody is taken to move on at each step; if they do not, give a table of stages with a column headed duration or growth.`,
};

const RATES: readonly Meaning[] = ["survival", "death", "mortality", "fecundity"];

/** Units in a heading that the numbers are not converted from. Only the first is reported. */
const UNITS: Checks<[heading: string, Meaning]> = {
  "unit-of-weight": (heading, meaning) =>
    (meaning === "fecundity" || meaning === "value") &&
    /(?:\/ ?|\bper )(?:k?g|gram|kilo\w*|t|tonnes?|lb)\b/i.test(heading) &&
    "it is for a unit of weight, but is read as for one individual. Multiply it by the weight first.",
  "unit-of-scale": (heading, meaning) =>
    RATES.includes(meaning) &&
    /thousands|millions|[x×*] ?10|\b000s|per 10+\b(?<!per 1000)/i.test(heading) &&
    "it has a scale in its heading, but its numbers are read as they stand. Multiply them out, unless the curve is given by steepness.",
  "unit-of-time": (heading, meaning) =>
    RATES.includes(meaning) &&
    /month|week|\bda(?:y|ily)\b|quarter/i.test(heading) &&
    "it is not for a year, but is read as for one whole step of age. If those differ, convert it.",
};

const MALES = /^(?:m|males?|самцы|самец|mâles?|männchen|männlich|machos?|♂)$/i;

function isMale({ rows }: GroupRows, { keys }: Facts): boolean {
  return keys.group.some(({ index, meaning }) => {
    const name = textAt(rows[0], index);
    return MALES.test(name) || OF_MALES.test(wordsOf(name)) || (meaning === "sex" && name === "2");
  });
}

const TABLE_DOUBTS: Checks<[ReadTable]> = {
  "spawning-males"(table) {
    const { groups, rates, roles } = table;
    const males = groups.find(
      (group, i) => isMale(group, table) && rates[i].fecundity.some((beta) => beta > 0),
    );
    if (!males) return false;
    return `the group ${describe(males.name)} seems to be males, but has fecundity, so they count as spawners. If only females spawn, give the males a ${roles.fecundity.factors.length > 1 ? "maturity" : "fecundity"} of 0.`;
  },
  "capital-symbol": ({ roles }) =>
    usedColumns(roles)
      .filter(({ heading, rank }) => rank !== CHOSEN && /^[LM]_?x(?!\p{L})/u.test(heading))
      .map(({ heading }) => ({
        text: `it is read as ${heading.toLowerCase()}, not as a demographer's death rate Mx or years lived Lx.`,
        place: { column: heading },
      })),
  "age-not-in-years": ({ keys: { age } }) =>
    /month|week|day|quarter|half/i.test(age.heading) && {
      text: "it is not in years. Every rate is taken to be for one step of it, and so is the yield.",
      place: { column: age.heading },
    },
  "stage-read-as-age": ({ header, columns, keys: { age }, roles }) =>
    isOfStages(age) &&
    age.rank !== CHOSEN &&
    !roles.staying && {
      text: "it is read as age, so each lasts exactly one step. For stages that individuals stay in, add a column headed duration or growth.",
      place: { column: age.heading },
      remedies: columns
        .filter(({ heading }) => /^(?:years|yrs|time|[dt])$/i.test(heading))
        .flatMap((column) => readAs(header, column, "duration")),
    },
  "guessed-staying": ({ header, roles: { staying } }) =>
    staying?.meaning &&
    staying.rank === GUESS &&
    !/duration/i.test(staying.heading) && {
      text: `it is taken to be ${IN_WORDS[staying.meaning] ?? ""}.`,
      place: { column: staying.heading },
      remedies: readAs(header, staying, staying.meaning).map((one) => ({
        ...one,
        label: "Confirm that",
      })),
    },
  "survival-of-whole-stage"({ header, roles: { staying, survival } }) {
    if (!staying || survival?.meaning !== "survival" || survival.column.rank === CHOSEN)
      return false;
    const { column } = survival;
    const words = wordsOf(column.heading);
    if (!/\bstage\b(?! specific)/.test(words) || /annual|year/i.test(column.heading)) return false;
    return {
      text: "it is read as the share that survives one year, and not the whole stage. If it is for a whole stage of d years, give its d-th root.",
      place: { column: column.heading },
      remedies: readAs(header, column, "survival").map((one) => ({
        ...one,
        label: "Confirm that it is for one year",
      })),
    };
  },
  "stages-out-of-order": ({ keys, rates }) =>
    !keys.label &&
    rates.some(({ labels, fecundity }) => labels && fecundity[0] > 0 && fecundity.includes(0)) &&
    "the first stage breeds and a later one does not. Stages are taken in the order of their rows, so list them from the youngest on.",
  "survival-above-one": ({ rates }) =>
    rates.some(({ survival }) => survival.some((alpha) => alpha > 1)) &&
    "some survival is above 1, and is read as growth. For percentages, put (%) in the heading.",
};

/** A column that the user has named or left out is not doubted. */
export function voiceDoubts(table: ReadTable): void {
  const { roles, reading, profileOf } = table;
  for (const column of ignoredColumns(roles, table)) {
    const { heading, meaning, rank } = column;
    if ((!meaning && rank === CHOSEN) || profileOf(column).isEmpty) continue;
    const words = /[$€£]/.test(heading) ? "price" : wordsOf(heading);
    const lookalikes = meaning || isUnknown(column) ? POSSIBLY_NEEDED : IGNORED;
    warnOfFirst(reading, lookalikes, { column: heading }, words, column, table);
  }
  for (const { heading, meaning, rank } of usedColumns(roles)) {
    if (meaning && rank !== CHOSEN)
      warnOfFirst(reading, UNITS, { column: heading }, heading, meaning);
  }
  warnOfEach(reading, TABLE_DOUBTS, {}, table);
}
