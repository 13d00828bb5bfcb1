/** Part `index` of `count`, counted from 1. Units count from 1 too, and are dealt out in turn. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

export function* unitsOf({ index, count }: Shard, total: number): Generator<number, void> {
  for (let unit = index; unit <= total; unit += count) yield unit;
}

export function unitCount({ index, count }: Shard, total: number): number {
  return Math.max(0, Math.floor((total - index) / count) + 1);
}
