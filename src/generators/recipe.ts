import fc from "fast-check";
import type { ModelData } from "../model/types.js";

/** What makes one group what it is. Every trait shrinks towards the simplest. */
export interface GroupTraits {
  /** Seeds the numbers that vary by age. */
  readonly noise: number;
  /** In percent of their ranges. */
  readonly mortality: number;
  readonly growth: number;
  readonly maturity: number;
  readonly capacity: number;
  /** Which curve, where a family has several, and which shape of it. */
  readonly curve: number;
  readonly shape: number;
}

/** A family turns any recipe into a valid model, so no draw is ever thrown away. */
export interface Recipe {
  readonly groups: readonly GroupTraits[];
  readonly ages: number;
  /** In percent of the family's range of σ′(0). */
  readonly fertility: number;
  /** Seeds the choices that concern the whole model. */
  readonly variant: number;
}

export interface Size {
  readonly groups: number;
  readonly ages: number;
}

export interface SizeRange {
  readonly groups: readonly [least: number, most: number];
  readonly ages: readonly [least: number, most: number];
}

const percent = fc.integer({ min: 0, max: 100 });
const seed = fc.integer({ min: 0, max: 0x7fffffff });

const groupTraits: fc.Arbitrary<GroupTraits> = fc.record({
  noise: seed,
  mortality: percent,
  growth: percent,
  maturity: percent,
  capacity: percent,
  curve: fc.integer({ min: 0, max: 59 }),
  shape: percent,
});

export function recipes({ groups, ages }: SizeRange): fc.Arbitrary<Recipe> {
  return fc.record({
    groups: fc.array(groupTraits, { minLength: groups[0], maxLength: groups[1], size: "max" }),
    ages: fc.integer({ min: ages[0], max: ages[1] }),
    fertility: percent,
    variant: seed,
  });
}

/** The point of [low, high] that a trait in percent stands for. */
export function within(trait: number, low: number, high: number): number {
  return low + ((high - low) * trait) / 100;
}

export interface Family {
  readonly size: SizeRange;
  readonly build: (recipe: Recipe) => ModelData;
}
