// Reads the units of the yield and of the spawning stock from headings such as "weight (kg)".
import type { Units } from "../../../model/types.js";
import type { Roles } from "./roles.js";

/** A bare "t" is left out, because "w(t)" is a weight at the time t. */
const MASS = "[km]?g|grams?|kilos?|kilograms?|tonnes?|lbs?|pounds|oz|кг|г";
const MONEY = "[$€£¥₽]|usd|eur|gbp|cad|aud|nzd|nok|sek|dkk|rub|dollars|euros|руб";
/** A unit that ends the heading, in brackets or as a word of its own. */
const LAST_WORD = new RegExp(String.raw`[\s_.,([](${MASS}|${MONEY})[)\]]?$`, "iu");
/** With a scale or a ratio, as in "1000 kg" or "eggs per kg", the last word is not the unit. */
const SCALE_OR_RATIO =
  /[\d/]|(?<!\p{L})(?:per|на|thousands?|millions?|тыс|млн|log|ln|[km])(?!\p{L})/iu;

function unitIn(heading: string | undefined): string | undefined {
  if (heading === undefined || SCALE_OR_RATIO.test(heading)) return undefined;
  return LAST_WORD.exec(heading.trim())?.[1];
}

/** A fecundity has a unit only if it is maturity times weight. */
export function unitsOf({ value, fecundity }: Roles): Units {
  return { yield: unitIn(value?.heading), aggregate: unitIn(fecundity.factors.at(1)?.heading) };
}
