import { isInPercent } from "../cells/numbers.js";
import { textAt } from "../cells/sheet.js";
import { howToName, offerMeanings } from "../naming/advice.js";
import { type Column, quoted } from "../naming/headings.js";
import { CHOSEN, GIVE_SURVIVAL, type Meaning, STANDARD } from "../naming/vocabulary.js";
import type { Interpretation } from "./agreement.js";
import type { Facts, Profile } from "./profile.js";

/** What one column is by its heading and its own numbers. */
export interface Judgement extends Interpretation {
  /** Said if the column is read and no other confirms it. */
  readonly doubt?: string;
  /** Why it cannot be read alone. */
  readonly objection?: string;
}

/** A survival above 1 is growth, as of a clone, but not above this. */
const MOST_GROWTH = 10;
/** An instantaneous rate that leaves one in 20,000. */
const MOST_MORTALITY = 10;
/** A demographer's ax, the years lived in a class by those who die in it, is no more than this. */
const MOST_YEARS_LIVED = 5;

/** The meanings that a column's numbers allow, whatever its heading. */
export function survivalMeanings(profile: Profile): Meaning[] {
  const { largest, neverRises, startsAtOneAndFalls, endsAtOne } = profile;
  const varies = profile.series.some((row) => row.some((number) => number < row[0]));
  const isCumulative = startsAtOneAndFalls || (neverRises && varies && largest > MOST_MORTALITY);
  if (isCumulative) return ["survivorship"];
  const startsAtZero = profile.series.every((row) => row[0] === 0);
  const allowed: Partial<Record<Meaning, boolean>> = {
    survival: largest <= 1 && !endsAtOne && !profile.hasBeforeTheEnd(0),
    death: largest <= 1 && !startsAtZero && !profile.hasBeforeTheEnd(1),
    mortality: largest <= MOST_MORTALITY && !startsAtZero,
    survivorship: neverRises && varies,
  };
  return GIVE_SURVIVAL.filter((meaning) => allowed[meaning]);
}

/** Holds a column's heading against its numbers. Undefined if it has nothing to do with survival after all. */
export function judgeSurvival(
  column: Column,
  { header, profileOf, options, groups }: Facts,
): Judgement | undefined {
  const profile = profileOf(column);
  const { largest, neverRises } = profile;
  const { meaning = "survival", or, rank, word } = column;
  const name = quoted(column);
  const as = (read: Meaning, doubt?: string): Judgement => ({ column, meaning: read, doubt });
  const objecting = (objection: string): Judgement => ({ column, meaning, objection });
  const unless = (other: Meaning): string =>
    `If it is ${offerMeanings(header, column, [other])}, say so.`;
  const inPercent = "If it is in percent, put (%) in its heading.";
  if (rank === CHOSEN) return as(meaning);
  if (word === "ax" && largest <= MOST_YEARS_LIVED && !profile.startsAtOneAndFalls)
    return undefined;

  if (meaning === "survivorship") {
    if (neverRises) return as(meaning);
    if (or === "survival" && largest <= 1)
      return as(or, `${name} rises with age, so it is read as survival from each age to the next.`);
    if (rank === STANDARD)
      return as(
        meaning,
        `${name} rises with age, as the number alive cannot.${largest <= 1 ? ` ${unless("survival")}` : ""}`,
      );
    return objecting(
      `${name} rises with age, as the number alive in a cohort cannot. Smooth the counts first.`,
    );
  }
  if (meaning === "survival") {
    const areCounts =
      neverRises && (largest > MOST_GROWTH || (or !== undefined && largest > 1 && profile.isWhole));
    if (areCounts && largest >= 100 && or) return as("survivorship");
    if (areCounts && (largest >= 100 || or))
      return as(
        "survivorship",
        `${name} is above 1 and only falls, so it is read as the number alive. ${largest <= 100 ? inPercent : ""}`.trim(),
      );
    if (largest > MOST_GROWTH) {
      const counts = neverRises ? ` ${unless("survivorship")}` : "";
      return objecting(
        `${name} reaches ${largest}, which is no share that survives. ${largest <= 100 ? inPercent : "Give shares of at most 1."}${counts}`,
      );
    }
    if (!profile.startsAtOneAndFalls) return as(meaning);
    return or
      ? as(
          or,
          `${name} starts at 1 and only falls, so it is read as the share alive since birth. ${unless(meaning)}`,
        )
      : as(
          meaning,
          `${name} starts at 1 and only falls, as survivorship does, but is read as survival from each age to the next. ${unless("survivorship")}`,
        );
  }
  if (meaning === "death") {
    if (largest <= 1)
      return as(
        meaning,
        or && !profile.endsAtOne
          ? `${name} is read as the share that dies. ${unless(or)}`
          : undefined,
      );
    if (or && largest <= MOST_MORTALITY)
      return as(or, `${name} is above 1, so it is read as an instantaneous rate. ${inPercent}`);
    return objecting(
      `${name} reaches ${largest}, which is no share that dies. ${largest <= 100 ? inPercent : "Give shares of at most 1."}`,
    );
  }
  if (largest > MOST_MORTALITY && profile.isWhole)
    return objecting(
      `${name} reaches ${largest}, which is more like a count or a percentage than an instantaneous rate. Give the share that dies, headed qx, or confirm the rate with ${howToName(header, meaning, column)}.`,
    );
  if (or === "death" && largest <= 1 && profile.endsAtOne) {
    const isClosed =
      options.plusGroup === undefined && groups.every(({ rows }) => !rows[rows.length - 1].isPlus);
    return isClosed
      ? as(
          or,
          `${name} ends at exactly 1, so it is read as the share that dies. ${unless(meaning)}`,
        )
      : as(
          meaning,
          `${name} ends at exactly 1, but is read as an instantaneous rate. ${unless(or)}`,
        );
  }
  const isPercentage = isInPercent(column) || textAt(groups[0].rows[0], column.index).endsWith("%");
  return as(
    meaning,
    isPercentage
      ? `mortality in % is read as an instantaneous rate. ${unless("death")}`
      : undefined,
  );
}
