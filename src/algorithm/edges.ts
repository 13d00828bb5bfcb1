// Puts the edges of all hulls in one order, as `sweep` and P(a) take them.
import type { Hulls } from "./hull.js";

/** By edge: its group, the hull point at which it starts, and its slope. */
export interface Edges {
  readonly groups: number[];
  readonly points: number[];
  readonly slopes: number[];
}

/** Every hull edge, by falling slope and then by group. */
export function edgesOf({ first, slopes }: Hulls): Edges {
  const owners = new Array<number>(first[first.length - 1]);
  const starts: number[] = [];
  const runEnds: number[] = [];
  for (let group = 0; group + 1 < first.length; group++) {
    for (let point = first[group]; point + 1 < first[group + 1]; point++) {
      owners[point] = group;
      starts.push(point);
    }
    runEnds.push(starts.length);
  }
  const points = mergeFalling(starts, slopes, runEnds);
  const edges = { groups: points.slice(), points, slopes: slopes.slice(0, points.length) };
  for (let k = 0; k < points.length; k++) {
    edges.groups[k] = owners[points[k]];
    edges.slopes[k] = slopes[points[k]];
  }
  return edges;
}

/**
 * Sorts indices by their falling keys. The keys already fall within each run of the indices, so
 * merging the runs takes O(log m) passes.
 */
function mergeFalling(
  indices: number[],
  keys: readonly number[],
  runEnds: readonly number[],
): number[] {
  let order = indices;
  let merged = indices.slice();
  for (let width = 1; width < runEnds.length; width *= 2) {
    for (let run = 0, at = 0; run < runEnds.length; run += 2 * width) {
      const middle = runEnds[Math.min(run + width, runEnds.length) - 1];
      const end = runEnds[Math.min(run + 2 * width, runEnds.length) - 1];
      for (let left = at, right = middle; at < end; at++)
        merged[at] =
          right === end || (left < middle && keys[order[left]] >= keys[order[right]])
            ? order[left++]
            : order[right++];
    }
    [order, merged] = [merged, order];
  }
  return order;
}
