// The named families of random models. Each has one trait that could trip a solver, such as ties,
// gaps or extreme units. Published seeds depend on every draw here, and on the order of the draws.
import type { GroupData, ModelData, Recruitment } from "../model/types.js";
import { Noise, powerOfTen, scaled, tidy, zeroed } from "./arithmetic.js";
import {
  capacityOf,
  type CurvePlan,
  type DrawnCurveType,
  DRAWN_CURVES,
  withCurves,
} from "./curves.js";
import { DEGENERATE } from "./degenerate.js";
import { NOT_CONCAVE } from "./not-concave.js";
import { type Family, type Recipe, type SizeRange, atPercent } from "./recipe.js";
import {
  arbitraryTable,
  arcTable,
  eitherTable,
  lifeHistory,
  type LifeTable,
  lifetimeOf,
  type TableMaker,
  wholeNumberTable,
  withGaps,
  withPlusGroup,
  withStasis,
} from "./tables.js";

/** How a family differs from the default, in the order in which the steps are applied. */
interface Design {
  readonly size?: Partial<SizeRange>;
  readonly table?: TableMaker;
  /** Changes the life table of group i, before it gets a curve. */
  readonly alter?: (table: LifeTable, i: number, noise: Noise) => LifeTable;
  /** The curves to draw from. */
  readonly types?: readonly DrawnCurveType[];
  /** Overrides parts of the plan for the curves. */
  readonly plan?: (recipe: Recipe, noise: Noise) => Partial<CurvePlan>;
  /** Changes the groups after they have their curves. */
  readonly finish?: (groups: readonly GroupData[], recipe: Recipe, noise: Noise) => GroupData[];
}

const USUAL_SIZE: SizeRange = { groups: [1, 6], ages: [2, 14] };
const SEVERAL: Partial<SizeRange> = { groups: [2, 6] };
/** The curves with a finite slope at 0, for the families that set σ′(0) exactly. */
const FINITE_SLOPES = DRAWN_CURVES.filter((type) => type !== "power");

function unaltered(table: LifeTable): LifeTable {
  return table;
}

function family(design: Design): Family {
  const { table = eitherTable, alter = unaltered, types = DRAWN_CURVES } = design;
  const build = (recipe: Recipe): ModelData => {
    const noise = new Noise(recipe.variant);
    const tables = recipe.groups.map((traits, i) => alter(table(traits, recipe.ages), i, noise));
    const replacement = atPercent(recipe.fertility, 1.3, 15);
    const plan = { types, replacement, ...design.plan?.(recipe, noise) };
    const { groups } = withCurves(tables, recipe.groups, plan);
    return { groups: design.finish?.(groups, recipe, noise) ?? groups };
  };
  return { size: { ...USUAL_SIZE, ...design.size }, build };
}

function withCurve(groups: readonly GroupData[], recruitment: Recruitment): GroupData[] {
  return groups.map((group) => ({ ...group, recruitment }));
}

function totalLifetime(groups: readonly GroupData[]): number {
  return groups.reduce((sum, group) => sum + lifetimeOf(group), 0);
}

/** A viable curve of round numbers. Its slope is a power of two, so that ties survive rounding. */
function roundCurve(groups: readonly GroupData[], noise: Noise): Recruitment {
  const lifetime = totalLifetime(groups);
  let slope = 1 / 0x100000000;
  while (slope * lifetime < 1.25) slope *= 2;
  slope *= noise.pick([1, 1, 2, 4]);
  const capacity = noise.pick([1, 2, 4, 8]);
  return noise.pick<Recruitment>([
    { type: "power", scale: 1, exponent: 0.5 },
    { type: "beverton-holt", slope, capacity },
    { type: "hockey-stick", slope, capacity },
  ]);
}

/**
 * Makes ties. Some groups become copies of the first, and some get values in proportion to their
 * future spawning, which makes several ages equally good to harvest (condition 36 of the paper).
 */
function tied(groups: readonly GroupData[], _: Recipe, noise: Noise): GroupData[] {
  const priceAll = noise.between(0, 1) < 0.25;
  const tables = groups.map((own) => {
    const group = noise.between(0, 1) < 0.4 ? groups[0] : own;
    if (!priceAll && noise.between(0, 1) < 0.75) return group;
    const value = zeroed(group.value);
    for (let j = value.length - 1, later = 0; j >= 0; j--) {
      later = group.fecundity[j] + (group.survival.at(j) ?? 0) * later;
      value[j] = later * noise.pick([4, 4, 2]);
    }
    return { ...group, value };
  });
  return withCurve(tables, roundCurve(tables, noise));
}

/** Every named family. */
export const FAMILIES = {
  "life-history": family({ table: lifeHistory, types: ["beverton-holt"], size: { ages: [2, 20] } }),
  "two-sex": family({
    size: { groups: [2, 2], ages: [3, 20] },
    table: lifeHistory,
    alter: (table, i, noise) => ({
      ...withPlusGroup(table, noise),
      name: i % 2 === 0 ? "female" : "male",
      firstAge: 0,
      fecundity: i % 2 === 0 ? table.fecundity : zeroed(table.fecundity),
    }),
    finish: (groups, { fertility, groups: [first] }) =>
      withCurve(groups, {
        type: "beverton-holt",
        steepness: tidy(atPercent(fertility, 0.3, 0.95)),
        unfishedRecruits: capacityOf(first),
      }),
  }),
  "beverton-holt": family({ types: ["beverton-holt"] }),
  "hockey-stick": family({ types: ["hockey-stick"] }),
  skellam: family({ types: ["skellam"] }),
  power: family({ types: ["power"] }),
  logarithmic: family({ types: ["logarithmic"] }),
  "piecewise-linear": family({ types: ["piecewise-linear"] }),
  steepness: family({
    finish: (groups, recipe, noise) => {
      const draw = (): number => noise.pick([1, 0.2001, tidy(noise.between(0.21, 0.99))]);
      const shared = noise.pick([draw(), draw(), undefined]);
      return groups.map((group, i) => ({
        ...group,
        recruitment: {
          type: "beverton-holt",
          steepness: shared ?? draw(),
          unfishedRecruits: capacityOf(recipe.groups[i]),
        },
      }));
    },
  }),
  "mixed-curves": {
    size: { ...USUAL_SIZE, ...SEVERAL },
    build: (recipe) => {
      if (recipe.groups.length === 1) return family({}).build(recipe);
      const [first, second, ...rest] = recipe.groups;
      // Shift the second group's curve by 1 to 5 of the 6 types, so that it differs from the
      // first's.
      const other = { ...second, curve: first.curve + 1 + (second.curve % 5) };
      return family({}).build({ ...recipe, groups: [first, other, ...rest] });
    },
  },
  kinks: family({ types: ["hockey-stick", "piecewise-linear"] }),
  ties: family({ size: { groups: [2, 4], ages: [1, 5] }, table: wholeNumberTable, finish: tied }),
  "identical-groups": family({
    size: { groups: [2, 6], ages: [1, 8] },
    table: (traits, ages) =>
      (traits.shape % 2 === 0 ? wholeNumberTable : eitherTable)(traits, ages),
    finish: (groups, _, noise) => {
      const copies = groups.map(() => groups[0]);
      return withCurve(copies, roundCurve(copies, noise));
    },
  }),
  "non-breeding-group": family({
    size: SEVERAL,
    alter: (table, i) => (i % 3 === 1 ? { ...table, fecundity: zeroed(table.fecundity) } : table),
  }),
  "worthless-group": family({
    size: SEVERAL,
    alter: (table, i) => (i % 3 === 1 ? { ...table, value: zeroed(table.value) } : table),
  }),
  "fecundity-gaps": family({
    alter: (table, _, noise) => ({ ...table, fecundity: withGaps(table.fecundity, noise) }),
  }),
  "value-gaps": family({
    alter: (table, _, noise) => ({ ...table, value: withGaps(table.value, noise) }),
  }),
  "one-age": family({ size: { ages: [1, 1] }, table: arbitraryTable }),
  "one-group": family({ size: { groups: [1, 1], ages: [1, 30] } }),
  "unequal-ages": family({
    size: SEVERAL,
    alter: (table, i, noise) => {
      const ages = table.value.length;
      const kept = i === 0 ? ages : 1 + Math.floor(noise.between(0, ages - 1));
      return {
        survival: table.survival.slice(0, kept - 1),
        fecundity: table.fecundity.slice(0, kept),
        value: table.value.slice(0, kept),
      };
    },
  }),
  "plus-group": family({
    size: { ages: [1, 10] },
    alter: (table, _, noise) => withPlusGroup(table, noise),
  }),
  "barely-viable": family({
    types: FINITE_SLOPES,
    plan: (_, noise) => ({ replacement: noise.pick([1.0001, 1.0003, 1.001, 1.01]) }),
  }),
  "very-fertile": family({
    types: FINITE_SLOPES,
    plan: ({ fertility }, noise) => ({
      replacement: atPercent(fertility, 1.1, 9) * noise.pick([1e2, 1e3, 1e4, 1e5]),
    }),
  }),
  "extreme-units": {
    size: USUAL_SIZE,
    build: (recipe) => {
      const noise = new Noise(recipe.variant + 1);
      const unit = (): number => powerOfTen(noise.pick([-9, -8, -7, -6, 7, 9, 11, 13]));
      const [eggs, money, recruits] = [unit(), unit(), unit()];
      return family({
        alter: (table) => ({
          ...table,
          fecundity: scaled(table.fecundity, eggs),
          value: scaled(table.value, money),
        }),
        plan: () => ({ unit: recruits }),
      }).build(recipe);
    },
  },
  "larval-mortality": family({
    alter: (table, _, noise) => ({
      survival: table.survival.map((alpha, j) =>
        j === 0 ? tidy(noise.between(1e-9, 1e-7)) : alpha,
      ),
      fecundity: scaled(table.fecundity, 1e6).with(0, 0),
      value: table.value.with(0, 0),
    }),
    plan: () => ({ unit: 1e10 }),
  }),
  "survivorship-underflow": family({
    size: { groups: [1, 2], ages: [44, 50] },
    table: arbitraryTable,
    alter: (table, _, noise) => ({
      ...table,
      survival: table.survival.map((alpha, j) =>
        tidy(alpha * powerOfTen(-Math.min(Math.floor(j * noise.between(0.8, 1.2)), 14))),
      ),
    }),
  }),
  "vanishing-yield": family({
    size: { groups: [1, 2], ages: [14, 22] },
    table: arbitraryTable,
    // Only the last two ages have value. So few reach them that their spawning is lost in rounding.
    alter: (table, _, noise) => {
      const ages = table.value.length;
      const loss = Math.min(0.85, 40 / ages);
      return {
        ...table,
        survival: table.survival.map(() => tidy((1 - loss) * noise.between(0.5, 1))),
        value: table.value.map((price, j) => (j < ages - 2 ? 0 : price)),
      };
    },
  }),
  "growth-above-one": family({
    table: arbitraryTable,
    // Two ages in three get a survival above 1. It is nearer 1 in a long life, so that the product
    // over the ages does not overflow.
    alter: (table, _, noise) => {
      const span = Math.min(1.5, 20 / table.value.length);
      const growth = (): number => 1 + noise.between(0.01, 1) * span;
      return {
        ...table,
        survival: table.survival.map((alpha, j) => (j % 3 === 2 ? alpha : tidy(growth(), 9))),
      };
    },
  }),
  "every-age-a-vertex": family({ table: arcTable }),
  "linear-group": family({
    size: SEVERAL,
    finish: (groups, _, noise) => {
      // The first group's curve is a straight line, shallow enough that σ′(∞) < 1. If no other
      // group makes the population viable, the second gets a square root, which does.
      const scale = tidy(noise.between(0.05, 0.98) / lifetimeOf(groups[0]));
      const line: Recruitment = { type: "power", scale, exponent: 1 };
      const rest = groups.slice(1);
      const isViable = (group: GroupData): boolean =>
        "slope" in group.recruitment && group.recruitment.slope * lifetimeOf(group) > 1.01;
      const root: Recruitment = { type: "power", scale: tidy(noise.between(1, 40)), exponent: 0.5 };
      const second = rest.some(isViable)
        ? rest[0]
        : { ...(rest.at(0) ?? groups[0]), recruitment: root };
      return [{ ...groups[0], recruitment: line }, second, ...rest.slice(1)];
    },
  }),
  "flat-surplus": family({
    size: { groups: [1, 4], ages: [1, 5] },
    table: wholeNumberTable,
    finish: (groups, _, noise) => {
      // On the middle piece σ′(a) = 1, so the surplus σ(a) − a is flat there.
      const lifetime = totalLifetime(groups);
      const [rise, flat] = [noise.pick([2, 4, 8]), noise.pick([1, 3, 7])];
      const points: [number, number][] = [
        [lifetime, rise],
        [lifetime * (1 + flat), rise + flat],
        [lifetime * (9 + flat), rise + flat + 1],
      ];
      return withCurve(groups, { type: "piecewise-linear", points });
    },
  }),
  stasis: family({ size: { ages: [2, 10] }, alter: (table, _, noise) => withStasis(table, noise) }),
  // These have enough groups for the solver to take its first guess from a sample of them. In 30%
  // of the models one group outweighs the rest, so that the guess is poor.
  "many-groups": family({
    size: { groups: [128, 150] },
    finish: (groups, _, noise) => {
      const giant = noise.between(0, 1) < 0.3 ? Math.floor(noise.between(0, groups.length)) : -1;
      return groups.map((group, i) =>
        i === giant ? { ...group, value: scaled(group.value, 1000) } : group,
      );
    },
  }),
  ...NOT_CONCAVE,
  ...DEGENERATE,
} satisfies Record<string, Family>;

/** The families whose models are age chains, with no limits and no floor. */
export type FamilyName = keyof typeof FAMILIES;
