/** What `--column` can say of a column. */
export const MEANINGS = [
  "group",
  "sex",
  "area",
  "year",
  "age",
  "survival", // the share that lives to the next age
  "death", // the share that does not
  "mortality", // an instantaneous rate
  "survivorship", // how many are alive, as a share or as a count
  "fecundity", // for each individual
  "offspring", // of the whole age class
  "maturity",
  "weight",
  "value",
  "share",
  "selectivity", // only msy reads it
] as const;
export type Meaning = (typeof MEANINGS)[number];

export const GIVE_SURVIVAL: readonly Meaning[] = ["survival", "death", "mortality", "survivorship"];
export const GIVE_FECUNDITY: readonly Meaning[] = ["fecundity", "offspring", "maturity"];
/** The meanings that make a quantity, or a header, part of a life table. */
export const VITAL: readonly Meaning[] = [...GIVE_SURVIVAL, ...GIVE_FECUNDITY, "weight"];
export const QUANTITIES: readonly Meaning[] = [...VITAL, "value", "share"];
export const GIVE_GROUP: readonly Meaning[] = ["group", "sex", "area"];

/**
 * How sure a heading is. Of two columns for one role the surer is read, so a heading that is added
 * below STANDARD cannot change how a table with the standard ones is read.
 */
export const GUESS = 0;
export const KNOWN = 1;
export const STANDARD = 2;
/** The user named it. */
export const CHOSEN = 3;

/** A heading, its meaning, its rank, and a second meaning that the numbers may show it to have. */
export type Entry = readonly [
  heading: string,
  meaning: Meaning | "unused",
  rank: number,
  or?: Meaning,
];

/** Case, accents, spaces and punctuation do not count. */
export const HEADINGS: readonly Entry[] = [
  ["group", "group", STANDARD],
  ["group name", "group", STANDARD],
  ["группа", "group", STANDARD],
  ["gruppe", "group", STANDARD],
  ["groupe", "group", STANDARD],
  ["grupo", "group", STANDARD],
  ["sex", "sex", STANDARD],
  ["gender", "sex", STANDARD],
  ["пол", "sex", STANDARD],
  ["geschlecht", "sex", STANDARD],
  ["sexe", "sex", STANDARD],
  ["sexo", "sex", STANDARD],
  ["area", "area", STANDARD],
  ["region", "area", STANDARD],
  ["район", "area", STANDARD],
  ["gebiet", "area", STANDARD],
  ["zone", "area", STANDARD],
  ["year", "year", KNOWN],
  ["years", "year", KNOWN],
  ["yr", "year", KNOWN],
  ["год", "year", KNOWN],
  ["jahr", "year", KNOWN],
  ["année", "year", KNOWN],
  ["año", "year", KNOWN],
  ["ano", "year", KNOWN],
  ["age", "age", STANDARD],
  ["ages", "age", STANDARD],
  ["age class", "age", STANDARD],
  ["age group", "age", STANDARD],
  ["x", "age", STANDARD],
  ["возраст", "age", STANDARD],
  ["alter", "age", STANDARD],
  ["edad", "age", STANDARD],
  ["idade", "age", KNOWN],
  ["età", "age", KNOWN],
  ["leeftijd", "age", KNOWN],
  ["stage", "age", GUESS],
  ["class", "age", GUESS],
  ["survival", "survival", STANDARD],
  ["survival rate", "survival", STANDARD],
  ["px", "survival", STANDARD],
  ["выживаемость", "survival", STANDARD],
  ["überleben", "survival", STANDARD],
  ["survie", "survival", STANDARD],
  ["supervivencia", "survival", STANDARD],
  ["sx", "survival", STANDARD, "survivorship"],
  ["gx", "survival", KNOWN],
  ["s", "survival", GUESS, "survivorship"],
  ["surv", "survival", GUESS, "survivorship"],
  ["sobrevivência", "survival", GUESS, "survivorship"],
  ["p", "survival", GUESS],
  ["g", "survival", GUESS],
  ["pi", "survival", GUESS],
  ["gi", "survival", GUESS],
  ["mortality", "mortality", STANDARD, "death"],
  ["mortality rate", "mortality", STANDARD, "death"],
  ["смертность", "mortality", STANDARD, "death"],
  ["sterblichkeit", "mortality", STANDARD, "death"],
  ["mortalité", "mortality", STANDARD, "death"],
  ["mortalidad", "mortality", STANDARD, "death"],
  ["natural mortality", "mortality", STANDARD],
  ["nat m", "mortality", STANDARD],
  ["м", "mortality", STANDARD],
  ["m", "mortality", STANDARD, "fecundity"],
  ["nat mort", "mortality", KNOWN],
  ["natural mort", "mortality", KNOWN],
  ["nm", "mortality", KNOWN],
  ["mort", "mortality", GUESS, "death"],
  ["qx", "death", KNOWN],
  ["q", "death", GUESS],
  ["death rate", "death", GUESS, "mortality"],
  ["survivorship", "survivorship", STANDARD],
  ["lx", "survivorship", STANDARD],
  ["nx", "survivorship", KNOWN],
  ["ax", "survivorship", KNOWN],
  ["survivors", "survivorship", KNOWN],
  ["l", "survivorship", GUESS],
  ["n", "survivorship", GUESS],
  ["number", "survivorship", GUESS],
  ["numbers", "survivorship", GUESS],
  ["count", "survivorship", GUESS],
  ["alive", "survivorship", GUESS],
  ["fecundity", "fecundity", STANDARD],
  ["fertility", "fecundity", STANDARD],
  ["bx", "fecundity", STANDARD],
  ["плодовитость", "fecundity", STANDARD],
  ["fruchtbarkeit", "fecundity", STANDARD],
  ["fécondité", "fecundity", STANDARD],
  ["fecundidad", "fecundity", STANDARD],
  ["mx", "fecundity", STANDARD, "mortality"],
  ["fx", "fecundity", KNOWN, "offspring"],
  ["fec", "fecundity", KNOWN],
  ["fecund", "fecundity", KNOWN],
  ["fert", "fecundity", KNOWN],
  ["fecundidade", "fecundity", KNOWN],
  ["f", "fecundity", GUESS],
  ["b", "fecundity", GUESS],
  ["fi", "fecundity", GUESS],
  ["offspring", "fecundity", GUESS, "offspring"],
  ["births", "fecundity", GUESS, "offspring"],
  ["eggs", "fecundity", GUESS, "offspring"],
  ["seeds", "fecundity", GUESS, "offspring"],
  ["maturity", "maturity", STANDARD],
  ["mat", "maturity", STANDARD],
  ["proportion mature", "maturity", STANDARD],
  ["зрелость", "maturity", STANDARD],
  ["reife", "maturity", STANDARD],
  ["maturité", "maturity", STANDARD],
  ["madurez", "maturity", STANDARD],
  ["prop mat", "maturity", KNOWN],
  ["p mat", "maturity", KNOWN],
  ["mo", "maturity", KNOWN],
  ["ogive", "maturity", KNOWN],
  ["weight", "weight", STANDARD],
  ["wt", "weight", STANDARD],
  ["waa", "weight", STANDARD],
  ["mean weight", "weight", STANDARD],
  ["масса", "weight", STANDARD],
  ["вес", "weight", STANDARD],
  ["gewicht", "weight", STANDARD],
  ["poids", "weight", STANDARD],
  ["peso", "weight", STANDARD],
  ["stock wt", "weight", KNOWN],
  ["stock weight", "weight", KNOWN],
  ["sw", "weight", KNOWN],
  ["swt", "weight", KNOWN],
  ["west", "weight", KNOWN],
  ["avg wt", "weight", KNOWN],
  ["mean wt", "weight", KNOWN],
  ["average weight", "weight", KNOWN],
  ["body weight", "weight", KNOWN],
  ["wgt", "weight", KNOWN],
  ["w", "weight", GUESS],
  ["mass", "weight", GUESS],
  ["body mass", "weight", GUESS],
  ["value", "value", STANDARD],
  ["ценность", "value", STANDARD],
  ["wert", "value", STANDARD],
  ["valeur", "value", STANDARD],
  ["valor", "value", STANDARD],
  ["share", "share", STANDARD],
  ["доля", "share", STANDARD],
  ["anteil", "share", STANDARD],
  ["dx", "unused", KNOWN],
  ["ex", "unused", KNOWN],
  ["tx", "unused", KNOWN],
  ["kx", "unused", KNOWN],
  ["vx", "unused", KNOWN],
  ["cx", "unused", KNOWN],
  ["lxmx", "unused", KNOWN],
  ["lxbx", "unused", KNOWN],
  ["xlxmx", "unused", KNOWN],
  ["z", "unused", KNOWN],
  ["length", "unused", KNOWN],
  ["selectivity", "unused", KNOWN],
  ["sel", "unused", KNOWN],
  ["harvest", "unused", KNOWN],
  ["catch", "unused", KNOWN],
  ["caa", "unused", KNOWN],
  ["faa", "unused", KNOWN],
  ["m spwn", "unused", KNOWN],
  ["harvest spwn", "unused", KNOWN],
];

/** Wording that shows a column to be worked out from others, or to be something else than it seems. */
export const NOT_A_RATE =
  /\b(?:log\d*|ln|sum|se|sd|var|variance|ci|cv|lower|upper|error|lived|expect\w+|stable|fishing|killing|biomass|weighted|immature|spwn|reproductive value|growth|harvest|realized|realised|original individual|cumulative (?:fec|fert|off|birth)\w*|(?:f|z) mortality|mortality (?:f|z)|lxmx|lxbx|net (?:repro|mater|fert)\w*|total mortality|cohort dying|number (?:dying|dead|of deaths)|age (?:at|of) (?:first|matur)\w*)\b/;

/** Wording that no meaning fits as it stands, with what to do about it. It stops a column that would be read. */
export const MISFITS: readonly (readonly [
  wording: RegExp,
  meanings: readonly Meaning[],
  remedy: string,
])[] = [
  [
    /cumul/,
    ["death", "mortality"],
    "is added up over the ages. Give the share still alive instead, headed lx.",
  ],
  [
    /previous|preceding|x 1 to x\b/,
    ["survival", "death"],
    "is for the step that leads to each age. Move its numbers up a row, and head it px or qx.",
  ],
  [
    /\b(?:f|z|fishing|total)$|^total/,
    ["mortality"],
    "includes fishing, which the model chooses itself. Give natural mortality.",
  ],
  [
    /\b(?:lxmx|lxbx|cumul\w*|realized|realised)\b/,
    ["fecundity"],
    "is not what one living individual spawns at that age. Give mx.",
  ],
];

/** Long wording, in lower case and with single spaces. The first that fits is taken, as a guess. */
export const PHRASES: readonly (readonly [wording: RegExp, meaning: Meaning, or?: Meaning])[] = [
  [
    /\b(?:prob\w*|proportion|fraction|chance|risk|share)\b.*\b(?:dying|death|dies?)\b|\b(?:death|mortality) prob/,
    "death",
  ],
  [/natural mort|instantaneous.*(?:mort|death)/, "mortality"],
  [/(?:annual|yearly|age specific) surviv/, "survival"],
  [/mortality|death rate/, "death", "mortality"],
  [
    /survivorship|survivors|\b(?:number|no|n|individuals|count)\b.*\b(?:alive|surviving|living)\b|\b(?:alive|cumulative surv|cohort surviving)/,
    "survivorship",
  ],
  [/surviv.* (?:next|following|x 1)\b/, "survival"],
  [
    /surviv.* (?:from birth|to age|(?:to|at) (?:the )?(?:start|beginning))/,
    "survivorship",
    "survival",
  ],
  [/surviv|survie|berleben|superviv/, "survival", "survivorship"],
  [/\btotal (?:fecund|fert|eggs|seeds)|(?:eggs|seeds) produced$/, "fecundity", "offspring"],
  [
    /fecund|fertilit|maternity|birth rate|\b(?:offspring|births|eggs|seeds|young|daughters)\b.* per\b|\b(?:mean|average|avg)\b.*\b(?:offspring|births|eggs|seeds|daughters)\b/,
    "fecundity",
  ],
  [/\b(?:offspring|births|daughters)\b/, "fecundity", "offspring"],
  [/\bmatur(?:e|ity)\b/, "maturity"],
  [
    /^(?!.*\b(?:catch|landings?|discards?|eggs?|gonad|ovary|seed)\b).*\b(?:weight|wt|mass)\b/,
    "weight",
  ],
  [/^(?:(?:female|exact) )?(?:age|edad|idade)\b(?! (?:specific|dist|struct))|\bde edad\b/, "age"],
];
