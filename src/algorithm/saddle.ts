import type { Answer, ConcaveModel } from "../model/types.js";
import { answerAt } from "./answer.js";
import { Bracket } from "./bracket.js";
import { equilibrium } from "./equilibrium.js";
import { buildHulls } from "./hull.js";
import { maximiseDual } from "./maximise.js";
import { Policy } from "./policy.js";

/**
 * Finds the saddle point of L(a, v_0) = v_0 a + Σ h_i(v_0) f_i(a) by a search on the price v_0.
 *
 * A price picks one hull point in each group. As it falls, the groups are harvested later and the
 * equilibrium of that policy rises. The slope of L there tells on which side the saddle lies.
 *
 *     price     0 ····· ceiling ──────── probe ──────── floor ····· −∞
 *     policy       early                 chosen                late
 *
 * The search ends on a policy whose own prices make L level, which is the end of an interval (47),
 * or when ceiling and floor meet in one edge's slope, which is a dual vertex.
 */
export function saddle(model: ConcaveModel): Answer {
  const hulls = buildHulls(model.cells, "from-peak");
  const policy = new Policy(model.curves);
  const bracket = new Bracket(hulls, policy);
  const stillRises = (): boolean =>
    bracket.minPrice > -Infinity && policy.dualSlope(bracket.minPrice) >= 0;
  const alreadyFalls = (): boolean => policy.dualSlope(bracket.maxPrice) < 0;
  // L is concave in a, so the equilibrium itself is seldom needed: if L still rises beyond it, or
  // already falls short of it, the side is known.
  const isSideKnown = (surplus: number): boolean => (surplus < 0 ? stillRises() : alreadyFalls());

  let aggregate = 1;
  let rising = 0; // L rises here at the ceiling's price
  let falling: number | undefined; // and falls here at the floor's
  for (let price = 0; ; price = bracket.middlePrice()) {
    bracket.choose(price);
    const reached = equilibrium(policy, 0, undefined, aggregate, isSideKnown);
    aggregate = reached || aggregate;
    if (reached === 0 || stillRises()) {
      bracket.harvestLater();
      rising = reached;
    } else if (alreadyFalls()) {
      bracket.harvestEarlier();
      falling = reached;
    } else {
      const v0 = policy.levellingPrice(bracket.minPrice, bracket.maxPrice);
      return answerAt(model, hulls, policy, bracket.chosen, bracket.chosen, reached, v0);
    }
    if (!(bracket.ceiling > bracket.floor)) break;
  }

  const { early, late, ceiling } = bracket;
  if (falling === undefined) {
    // The latest policy was never probed. If L still rises at ā_F, the optimum is there.
    falling = equilibrium(policy.chooseAll(hulls, late), 0, undefined, aggregate);
    if (policy.dualSlope(ceiling) >= 0) {
      return answerAt(
        model,
        hulls,
        policy,
        late,
        late,
        falling,
        policy.levellingPrice(-Infinity, ceiling),
      );
    }
  }
  const best = maximiseDual(policy.chooseAll(hulls, early), ceiling, rising, falling);
  return answerAt(model, hulls, policy, early, late, best, ceiling);
}
