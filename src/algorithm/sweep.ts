import { hasLimits } from "../model/harvest-limits.js";
import type { ConcaveModel } from "../model/types.js";
import { edgesOf } from "./edges.js";
import { equilibrium } from "./equilibrium.js";
import { buildHulls } from "./groups.js";
import { dualCoordinates, type Hulls } from "./hull.js";
import type { LifeCycles } from "./life-cycle.js";
import { maximiseDual } from "./maximise.js";
import { type Optimum, optimumAt } from "./optimum.js";
import { Policy } from "./policy.js";

/** A dual vertex v^i(s) of (53): one edge of one group's hull. */
export interface DualVertex {
  readonly group: number;
  /** The edge runs from this hull point to the next. */
  readonly point: number;
  readonly v0: number;
}

/** The one-dimensional problem of a dual vertex, solved. V(a) = d(v, a) on the interval. */
export interface Piece extends DualVertex {
  /** The interval Δ(v) of (47). */
  readonly low: number;
  readonly high: number;
  /** The paper's ā_s and d_s. */
  readonly aggregate: number;
  readonly value: number;
  /**
   * Where in the interval the maximum lies. The aggregate cannot tell, because both ends may be the
   * same double.
   */
  readonly place: "left end" | "inside" | "right end";
  /** A v_0 that makes L(·, v_0) level at this piece's maximum, if V turns down there. */
  readonly saddlePrice: number | undefined;
}

/**
 * The paper's algorithm, section 3.2:
 *
 * 1. build the sets K(V_i), (56)–(59);
 * 2. for each dual vertex (53), find its interval Δ(v), (47)–(48), and maximise d(v, ·) over it;
 * 3. keep the best, (46), and read off the harvest and the stock, (60).
 */
export function sweep(model: ConcaveModel, cycles: LifeCycles): Optimum {
  const hulls = buildHulls(model, "whole", cycles);
  const vertices = sweptVertices(model, hulls);
  const policy = new Policy(model.curves);
  let best: Piece | undefined;
  let bestIndex = 0;
  let v0: number | undefined;
  solvePieces(hulls, vertices, policy, (piece, index) => {
    v0 ??= piece.saddlePrice;
    if (!(piece.high > 0) || (best && best.value > piece.value)) return;
    best = piece;
    bestIndex = index;
  });
  if (!best) throw new Error("No dual vertex has an interval, although the model meets (7).");

  const from = hulls.first.slice(0, -1);
  for (let k = 0; k < bestIndex; k++) from[vertices[k].group] = vertices[k].point + 1;
  const to = best.place === "left end" ? from : from.with(best.group, best.point + 1);
  const start = best.place === "right end" ? to : from;
  const price = v0 ?? 0;
  return optimumAt(
    hulls,
    policy.chooseAll(hulls, start),
    start,
    to,
    best.aggregate,
    price,
    dualCoordinates(hulls, price),
  );
}

/**
 * The vertices that the sweep visits, in order. Where groups tie, the paper tries every set J.
 * Moving one group along one edge at a time visits enough of them to tile [0, ā_F].
 */
export function sweptVertices(model: ConcaveModel, hulls: Hulls): DualVertex[] {
  const { groups, points, slopes } = edgesOf(hulls);
  const vertices = groups.map((group, k) => ({ group, point: points[k], v0: slopes[k] }));
  // Limits may force some spawning. An edge of infinite slope then leads to the first points.
  if (hasLimits(model)) vertices.unshift({ group: 0, point: -1, v0: Infinity });
  return vertices;
}

/** Solves each vertex's problem in turn. `visit` sees the policy at the piece's right end. */
export function solvePieces(
  hulls: Hulls,
  vertices: readonly DualVertex[],
  policy: Policy,
  visit: (piece: Piece, index: number) => void,
): void {
  policy.chooseAll(hulls, hulls.first.slice(0, -1));
  let low = 0;
  let lowValue = 0;
  vertices.forEach(({ group, point, v0 }, index) => {
    policy.choose(group, hulls, point + 1);
    const fallsFromLow = low > 0 && policy.evaluate(low).dualSlope(v0) < 0;
    const high = equilibrium(policy, low, undefined, low || 1);
    // At an interval's end S(a) = a, so d(v, a) = E(a), free of cancellation.
    const highValue = high > 0 ? policy.earning : 0;
    const nextPrice = index + 1 < vertices.length ? vertices[index + 1].v0 : -Infinity;

    let aggregate = high;
    let value = highValue;
    let place: Piece["place"] = "right end";
    let saddlePrice: number | undefined;
    if (high === 0) {
      // This policy sustains no stock: equation 48 has only the root 0.
    } else if (v0 >= 0 || policy.dualSlope(v0) >= 0) {
      const turnsDown = nextPrice < 0 && !(policy.dualSlope(nextPrice) >= 0);
      if (turnsDown) saddlePrice = policy.levellingPrice(nextPrice, Math.min(v0, 0));
    } else {
      saddlePrice = v0;
      aggregate = fallsFromLow ? low : maximiseDual(policy, v0, low, high);
      place = aggregate === low ? "left end" : "inside";
      if (aggregate === low) value = lowValue;
      else value = policy.evaluate(aggregate).earning + v0 * (aggregate - policy.spawning);
    }
    visit({ group, point, v0, low, high, aggregate, value, place, saddlePrice }, index);
    low = high;
    lowValue = highValue;
  });
}
