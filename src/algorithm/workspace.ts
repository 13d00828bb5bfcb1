// The working memory of `saddle`. Allocating it takes a third of a small solve and much of a large
// one, so the last model's is kept for the next. It carries no result from one solve to another.
import type { ConcaveCurves } from "../model/curves/packed.js";
import { Aim } from "./aim.js";
import { Bracket } from "./bracket.js";
import { emptyHulls, type Hulls } from "./hull.js";
import { Policy } from "./policy.js";

/** Room is made for this many points of each hull at first. The lists grow if they must. */
const POINTS_A_HULL = 4;
/** A workspace with room for more hull points than this is not kept. */
const MOST_POINTS_KEPT = 2 ** 20;

export class Workspace {
  readonly hulls: Hulls;
  readonly policy: Policy;
  readonly bracket: Bracket;
  readonly aim = new Aim();

  constructor(curves: ConcaveCurves) {
    const groups = curves.kinds.length;
    this.hulls = emptyHulls(groups, POINTS_A_HULL * groups);
    this.policy = new Policy(curves);
    this.bracket = new Bracket(this.hulls, this.policy);
  }
}

/** The kept workspaces: one for whole models, and one for samples of their groups. */
const kept: { whole?: Workspace; sample?: Workspace } = { whole: undefined, sample: undefined };

/** A workspace for these curves. Whatever is found in it holds only until the next call. */
export function workspaceFor(curves: ConcaveCurves, use: keyof typeof kept): Workspace {
  // A user's own function could start another solve while this one runs.
  if (curves.functions.length > 0) return new Workspace(curves);
  const last = use === "whole" ? kept.whole : kept.sample;
  if (last?.policy.spawned.length !== curves.kinds.length)
    return (kept[use] = new Workspace(curves));
  last.policy.useCurves(curves);
  return last;
}

/** Lets go of the memory of a very large model. */
export function trimWorkspace(): void {
  if (kept.whole && kept.whole.hulls.plans.length > MOST_POINTS_KEPT) kept.whole = undefined;
}
