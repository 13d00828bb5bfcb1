// The certificate's quantities again, in decimal arithmetic that shares nothing with it.
import { Decimal } from "decimal.js";
import { expect } from "vitest";

export const Wide = Decimal.clone({ defaults: true, precision: 90 });

/** The double itself, not the shortest decimal that gives it. */
export const exact = (number) => new Wide(number.toPrecision(100));

/** A `Precise` or a `Doubles`, or a pair of doubles. */
function endsOf(range) {
  if (Array.isArray(range)) return range.map(exact);
  if (range.least === undefined) return [range.low, range.high].map(exact);
  return [range.least, range.most].map((end) =>
    new Wide(String(end)).times(Wide.pow(2, range.exponent)),
  );
}

/** To 60 digits. With `width`, the range must also be no wider than that share of the value. */
export function expectEncloses(range, value, width = Infinity) {
  const [low, high] = endsOf(range);
  const slack = value.abs().times(1e-60);
  expect(
    low.lte(value.plus(slack)) && high.gte(value.minus(slack)),
    `[${low}, ${high}] lacks ${value}`,
  ).toBe(true);
  if (width < Infinity)
    expect(
      high.minus(low).lte(value.abs().times(width).plus(1e-290)),
      `[${low}, ${high}] is wide`,
    ).toBe(true);
}

export const expm1 = (x) =>
  x.abs().lt(1e-25) ? x.plus(x.pow(2).div(2)).plus(x.pow(3).div(6)) : x.exp().minus(1);
export const log1p = (x) =>
  x.lt(1e-25) ? x.minus(x.pow(2).div(2)).plus(x.pow(3).div(3)) : x.plus(1).ln();

export function cohortOf({ survival, fecundity, value, stasis, plusGroupSurvival }, v0, harvest) {
  let [alive, spawned, worth, used, early, earned] = [1, 0, 0, 0, 0, 0].map(exact);
  for (let j = 0; j < value.length; j++) {
    worth = Wide.max(worth, alive.times(exact(value[j])).minus(spawned.times(exact(v0))));
    if (harvest?.[j] > 1e-290) {
      const taken = exact(harvest[j]);
      [used, early] = [used.plus(taken.div(alive)), early.plus(taken.div(alive).times(spawned))];
      earned = earned.plus(taken.times(exact(value[j])));
    }
    const isLast = j === survival.length;
    alive = alive.div(exact(1).minus(exact(isLast ? plusGroupSurvival : (stasis?.[j] ?? 0))));
    spawned = spawned.plus(alive.times(exact(fecundity[j])));
    if (!isLast) alive = alive.times(exact(survival[j]));
  }
  return {
    lifetime: spawned,
    worth: Wide.max(worth, spawned.times(exact(-v0))),
    used,
    early,
    earned,
  };
}

/** f(a), by the formulas of docs/formats.md. */
export function curveOf(curve, a, unfished) {
  const p = Object.fromEntries(
    Object.entries(curve).flatMap(([key, number]) =>
      typeof number === "number" ? [[key, exact(number)]] : [],
    ),
  );
  const line = p.slope?.times(a);
  if (curve.points) {
    const path = [[0, 0], ...curve.points].map((point) => point.map(exact));
    const k = path.findLastIndex(([x]) => x.lte(a));
    const [[x0, y0], [x1, y1] = [a.plus(1), y0]] = path.slice(k);
    return y0.plus(y1.minus(y0).times(a.minus(x0)).div(x1.minus(x0)));
  }
  if (p.steepness) {
    const [h, load] = [p.steepness, a.div(unfished)];
    const share =
      curve.type === "ricker"
        ? h.times(5).pow(load.neg().plus(1).times(1.25))
        : h.times(4).div(h.neg().plus(1).plus(h.times(5).minus(1).times(load)));
    return share.times(load).times(p.unfishedRecruits);
  }
  return {
    "beverton-holt": () => line.div(line.div(p.capacity).plus(1)),
    "hockey-stick": () => Wide.min(line, p.capacity),
    skellam: () => expm1(line.div(p.capacity).neg()).times(p.capacity).neg(),
    power: () => a.pow(p.exponent).times(p.scale),
    logarithmic: () => log1p(line.div(p.scale)).times(p.scale),
    ricker: () => line.times(line.div(p.capacity).div(Wide.exp(1)).neg().exp()),
    shepherd: () => line.div(a.div(p.threshold).pow(p.exponent).plus(1)),
    sigmoid: () => p.capacity.div(p.threshold.div(a).pow(p.exponent).plus(1)),
  }[curve.type]();
}
