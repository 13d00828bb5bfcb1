// Converts the multiplier F to the measure in which an assessment states its fishing mortality.
import { ModelError } from "../../model/errors.js";
import type { FMeasure } from "../../model/fishery.js";
import { isList } from "../../model/records.js";
import { ageAt } from "../../model/serialise.js";
import { sum } from "../../model/sums.js";
import type { Equilibria } from "./equilibria.js";
import { perRecruit } from "./per-recruit.js";

/** One age of one group in the steady state, for each recruit of the whole population. */
interface AgeClass {
  readonly group: number;
  readonly j: number;
  readonly age: number;
  /** The number at the start of the year. */
  readonly alive: number;
  readonly natural: number;
  readonly fishing: number;
}

function classesAt({ groups, shares }: Equilibria, f: number): AgeClass[] {
  return groups.flatMap((group, i) => {
    const numbers: number[] = [];
    perRecruit(group, f, numbers);
    return numbers.map((alive, j) => ({
      group: i,
      j,
      age: ageAt(group, j),
      alive: alive * shares[i],
      natural: group.mortality[j],
      fishing: f * group.selectivity[j],
    }));
  });
}

/** Z − M of several classes together, from their survivors with fishing and without it. */
function pooledF(classes: readonly AgeClass[]): number {
  if (classes.length === 1) return classes[0].fishing;
  const survivors = (isFished: boolean): number =>
    sum(
      classes.map(
        ({ alive, natural, fishing }) => alive * Math.exp(-natural - (isFished ? fishing : 0)),
      ),
    );
  return Math.log(survivors(false) / survivors(true));
}

/** The steady state at the multiplier `f`, in the measure. It is NaN if no fish reach its ages. */
export function measuredF(measure: FMeasure, equilibria: Equilibria, f: number): number {
  if (measure.kind === "apical") return f;
  const all = classesAt(equilibria, f);
  const last = "to" in measure ? measure.to : Infinity;
  const counted = all.filter(({ age }) => age >= measure.from && age <= last);
  switch (measure.kind) {
    case "biomass": {
      const biomass = sum(counted.map(({ alive, group, j }) => alive * measure.weights[group][j]));
      return equilibria.perRecruit(f).earned / biomass;
    }
    case "numbers": {
      const caught = all.map(({ alive, natural, fishing }) =>
        fishing > 0 ? (alive * fishing * -Math.expm1(-natural - fishing)) / (natural + fishing) : 0,
      );
      return sum(caught) / sum(counted.map(({ alive }) => alive));
    }
    case "weighted-mean":
      return pooledF(counted);
    case "mean": {
      const ages = [...new Set(counted.map(({ age }) => age))];
      return (
        sum(ages.map((one) => pooledF(counted.filter(({ age }) => age === one)))) / ages.length
      );
    }
  }
}

/** What the measure is, to complete the sentence "F is". */
export function describeMeasure(measure: FMeasure): string {
  if (measure.kind === "apical") return "the sum of the fleets' apical F";
  if (!("to" in measure))
    return `the dead catch as a share of the ${measure.kind} of ages ${measure.from} and over at the start of the year`;
  const weighting = measure.kind === "mean" ? "" : ", weighted by their numbers";
  return `the mean F of ages ${measure.from} to ${measure.to}${weighting}`;
}

/** Validates the first and the last age of Fbar, the plain mean of F over those ages. */
export function readFbar(input: unknown, { ages }: Equilibria): FMeasure {
  const given = isList(input) && input.length === 2 ? Array.from(input) : [];
  const [from, to] = [0, 1].map((k) => ages.find((age) => age === given[k]));
  if (from !== undefined && to !== undefined && from <= to) return { kind: "mean", from, to };
  throw new ModelError(
    "fbar",
    `give the first and then the last age of the mean F. Both must be among the fishery's ages, which run from ${ages[0]} to ${ages[ages.length - 1]}.`,
  );
}
