// Holds the derivatives of `sensitivity` against differences of the optimum.
import { solve } from "../algorithm/solve.js";
import { type Influence, sensitivityInFull } from "../analysis/sensitivity/sensitivity.js";
import { modelData } from "../model/serialise.js";
import type { GroupData, Model } from "../model/types.js";
import { validOrNothing } from "./properties.js";

/** Each number is moved by this share of itself. */
const STEP = 1e-6;
/** In elasticities: what curvature adds over that step, and what the solvers' own error does. */
const TOLERANCE = { relative: 1e-3, absolute: 1e-4 };

function withNumber(group: GroupData, { quantity, key }: Influence, number: number): GroupData {
  if (quantity === "plusGroupSurvival") return { ...group, plusGroupSurvival: number };
  if (quantity !== "recruitment")
    return { ...group, [quantity]: group[quantity]?.with(Number(key), number) };
  const curve = group.recruitment;
  if (!("points" in curve)) return { ...group, recruitment: { ...curve, [key]: number } };
  const [k, side] = (String(key).match(/\d+/g) ?? []).map(Number);
  const [a, f] = curve.points[k];
  return {
    ...group,
    recruitment: {
      type: "tabulated",
      points: curve.points.with(k, side === 0 ? [number, f] : [a, number]),
    },
  };
}

/** The elasticities by a difference to each side, where that side is a valid model. */
export function elasticitiesByDifference(
  model: Model,
  influence: Influence,
  objective: number,
  step = STEP,
): number[] {
  const { groups } = modelData(model);
  const { group, parameter } = influence;
  return [-step, step].flatMap((share) => {
    const changed = validOrNothing(
      groups.with(group, withNumber(groups[group], influence, parameter * (1 + share))),
    );
    return changed
      ? (solve(changed, { compact: true }).objective - objective) / (share * objective)
      : [];
  });
}

/** A derivative lies between the differences to its two sides, whatever kink is near. */
export function derivativeBreach(
  model: Model,
  influence: Influence,
  objective: number,
): string | undefined {
  const found = elasticitiesByDifference(model, influence, objective);
  const [least, most] = [influence.least, influence.most].map(
    (end) => (end * influence.parameter) / objective,
  );
  const slack = TOLERANCE.absolute + TOLERANCE.relative * Math.max(...found.map(Math.abs));
  if (
    found.length < 2 ||
    (least <= Math.max(...found) + slack && most >= Math.min(...found) - slack)
  )
    return undefined;
  const { group, quantity, key } = influence;
  return `the elasticity in ${quantity} ${key} of group ${group} is within [${least}, ${most}], but differences give ${found.join(" and ")}`;
}

/** Tries the number of each quantity that has the greatest elasticity, and its middle one. */
export function sensitivityBreach(model: Model): string | undefined {
  const { result, influences } = sensitivityInFull(model);
  const usable = influences.filter(({ parameter }) => parameter > 0 && result.objective > 0);
  const sizeOf = ({ elasticity }: Influence): number => Math.abs(elasticity ?? 0);
  const tried = [...new Set(usable.map(({ quantity }) => quantity))].flatMap((quantity) => {
    const own = usable.filter((one) => one.quantity === quantity);
    return [own.reduce((x, y) => (sizeOf(y) > sizeOf(x) ? y : x)), own[own.length >> 1]];
  });
  return tried.map((one) => derivativeBreach(model, one, result.objective)).find(Boolean);
}
