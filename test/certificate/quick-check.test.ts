import fc from "fast-check";
import { expect, it } from "vitest";
import { Certifier } from "../../src/certificate/certify.js";
import { readClaim } from "../../src/certificate/claim.js";
import { checkAnswer } from "../../src/certificate/index.js";
import { checkQuickly } from "../../src/certificate/quick-check.js";
import { solve } from "../../src/index.js";
import { example, forAll, modelsOf } from "../helpers.js";
import { cohortOf, curveOf, exact, Wide } from "./exact.js";

const models = modelsOf([
  ...["life-history", "two-sex", "beverton-holt", "steepness", "plus-group", "barely-viable"],
  ...["very-fertile", "extreme-units", "survivorship-underflow", "growth-above-one", "ties"],
]);

/** Scales one number of an answer that is not 0, or else makes one that is 0 positive. */
function nudged(answer, pick, change) {
  const copy = JSON.parse(JSON.stringify(answer));
  const lists = [copy.dual.v, ...(copy.harvested ? [copy.harvested.amount] : copy.harvest)];
  const places = [
    [copy, "objective"],
    [copy, "aggregate"],
    [copy.dual, "v0"],
    ...[...lists, ...(copy.stock ?? []).slice(0, 1)].map((list) => [list, pick % list.length]),
  ];
  const [holder, key] = places[pick % places.length];
  if (key in holder) holder[key] = holder[key] * (1 + change) || change * copy.aggregate;
  return copy;
}

it("certifies only what high precision does, and with bounds that hold", () => {
  const change = fc.constantFrom(0, 0, 1e-15, -1e-14, 1e-13, 3e-12, -2e-9, 1e-7, -0.1);
  let passed = 0;
  forAll(
    fc.tuple(models, fc.boolean(), fc.nat(1000), change),
    ([model, compact, pick, size]) => {
      const claim = readClaim(nudged(solve(model, { compact }), pick, size), model);
      const quick = checkQuickly(model, claim, 1e-9);
      if (!quick) return;
      passed++;
      expect(new Certifier(model).checkPrecisely(claim, 1e-10).reasons).toEqual([]);
      const { lower, upper } = new Certifier(model).checkPrecisely(solve(model));
      expect([quick.lower <= upper, quick.upper >= lower]).toEqual([true, true]);
    },
    600,
  );
  expect(passed).toBeGreaterThan(100);
});

it("states bounds that its two proofs give in exact arithmetic", () => {
  const change = fc.constantFrom(0, 1e-15, -1e-15, 2e-14, -1e-13, 3e-13);
  let passed = 0;
  forAll(
    fc.tuple(models, fc.nat(1000), change),
    ([model, pick, size]) => {
      const claim = readClaim(nudged(solve(model), pick, size), model);
      const quick = checkQuickly(model, claim, 1e-9);
      if (!quick) return;
      passed++;
      const { groups } = model;
      const [a, v0] = [exact(claim.aggregate), claim.dual.v0];
      const cohorts = groups.map((group, i) => cohortOf(group, v0, claim.harvest[i]));
      const total = (term) => Wide.sum(...cohorts.map(term));
      const unfished = total(({ lifetime }, i) =>
        lifetime.times(exact(groups[i].recruitment.unfishedRecruits ?? 0)),
      );
      const f = (i, at) => curveOf(groups[i].recruitment, at, unfished);
      const lagrangian = (at) =>
        total(({ worth }, i) => worth.times(f(i, at))).plus(at.times(exact(v0)));
      // The peak of L is at the aggregate, but for rounding.
      const [below, middle, above] = [1 - 1e-9, 1, 1 + 1e-9].map((x) => lagrangian(a.times(x)));
      expect(Wide.max(below, middle, above).lte(exact(quick.upper))).toBe(true);
      const surplus = total(({ lifetime }, i) => lifetime.times(f(i, a))).minus(a);
      const lost = total(({ lifetime, used, early }) => lifetime.times(used).minus(early));
      const shares = cohorts.map(({ used }, i) => f(i, a).div(used));
      const share = Wide.min(1, surplus.div(lost), ...shares);
      expect(share.times(total(({ earned }) => earned)).gte(exact(quick.lower))).toBe(true);
    },
    150,
  );
  expect(passed).toBeGreaterThan(20);
});

it.each(["survival", "fecundity", "value"])("notices a negative %s at any age", (key) => {
  const model = example("petrale-sole");
  const answer = solve(model, { compact: true });
  expect(checkQuickly(model, readClaim(answer, model), 1e-9)?.status).toBe("certified");
  const list = model.groups[1][key];
  list.forEach((number, j) => {
    list[j] = -1e-30;
    expect(() => checkAnswer(model, answer)).toThrow(/is out of range/);
    list[j] = number;
  });
});
