import {
  type Entry,
  GIVE_SURVIVAL,
  GUESS,
  HEADINGS,
  KNOWN,
  type Meaning,
  NOT_A_RATE,
  PHRASES,
} from "./vocabulary.js";

/** What a heading says of its column, before any number is seen. */
export interface Sense {
  /** "unused" is known to be nothing that a model needs. */
  readonly meaning: Meaning | "unused";
  readonly rank: number;
  readonly or?: Meaning;
  /** The entry of the vocabulary that it was known by. */
  readonly word?: string;
}

/** A heading longer than this is prose. */
const LONGEST_HEADING = 200;

/** Lower case, with no accents, spaces or punctuation. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Writes l(x), l[x], l_x, $l_{x}$, l<sub>x</sub> and R's l.x. as lx. */
function joinSubscripts(heading: string): string {
  return heading
    .normalize("NFKC")
    .replace(/<\/?su[bp]>|\$/gi, "")
    .replace(/(?<!\p{L})([a-z]) ?(?:[([.]x[)\].]|_\{?x\}?(?!\p{L}))/giu, "$1x");
}

/** Also drops a unit: "(kg)", ", kg", "_kg", "%", or R's "..kg.". */
export function simplify(heading: string): string {
  const text = joinSubscripts(heading).replace(/[_. ](?:k?g|t|yrs?|years?)$/i, "");
  return fold(text.replace(/(?<=.)(?:[([{]|\.\.|, ).*$/su, "")).replace(/(?<=.)atage$/, "");
}

/** In lower case, with single spaces between them. */
export function wordsOf(heading: string): string {
  return joinSubscripts(heading)
    .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

const SENSE_OF = new Map(
  HEADINGS.map(([word, meaning, rank, or]: Entry): [string, Sense] => [
    fold(word),
    { meaning, rank, or, word },
  ]),
);

export const OF_MALES = /\b(?:males?|sons|machos?)\b/;

export function recognise(heading: string): Sense | undefined {
  if (heading.length > LONGEST_HEADING) return undefined;
  const words = wordsOf(heading).replace(/^1000(?=.x$)/, "");
  // Such as lx and qx. Two of them are a product.
  const symbols = [...new Set(words.split(" "))].flatMap(
    (word) => (/^.x$/.test(word) && SENSE_OF.get(word)) || [],
  );
  const symbol = symbols.length === 1 ? symbols[0] : undefined;
  const named = SENSE_OF.get(simplify(heading));
  const isOfCatch = named?.meaning === "weight" && /\b(?:catch|landings?)\b/.test(words);
  if (named) return isOfCatch ? { ...named, rank: GUESS } : refine(named, symbol, words);
  if (symbols.length > 1 || NOT_A_RATE.test(words) || /[*×Σ∑]|\bx (?:l|m|b)x\b/.test(heading))
    return { meaning: "unused", rank: GUESS };
  if (OF_MALES.test(words)) return undefined;
  const [, meaning, or] = PHRASES.find(([wording]) => wording.test(words)) ?? [];
  const worded = meaning && { meaning, rank: GUESS, or };
  if (!symbol) return worded;
  // A symbol is trusted beside wording that fits it, as in "number alive (nx)", and is a guess in "lx2".
  if (!worded || worded.meaning === "age")
    return { ...symbol, rank: /[([]|^1000/.test(heading) ? KNOWN : GUESS };
  return { ...refine(worded, symbol, words), rank: KNOWN };
}

/** What follows a name may say which kind of survival it is, as in "survival (lx)". */
function refine(named: Sense, symbol: Sense | undefined, words: string): Sense {
  const givesSurvival = ({ meaning }: Sense): boolean =>
    meaning !== "unused" && GIVE_SURVIVAL.includes(meaning);
  const { meaning, rank } = named;
  if (!givesSurvival(named))
    return symbol?.meaning === meaning ? { ...named, word: symbol.word } : named;
  if (symbol?.word === "dx") return symbol;
  if (symbol?.word === "mx") return { meaning: "mortality", rank };
  if (symbol && givesSurvival(symbol) && !symbol.or) return { ...symbol, rank };
  if (meaning === "survival" && /cumul|from birth/.test(words))
    return { meaning: "survivorship", rank, or: meaning };
  if (meaning === "survival" && /birth|to age(?! x 1)/.test(words))
    return { ...named, or: "survivorship" };
  if (
    meaning === "mortality" &&
    /proportion|probab|fraction|share|dying|\bfinite|per 1 ?000/.test(words)
  )
    return { meaning: "death", rank };
  return named;
}
