import { expect, it } from "vitest";
import { cli, examplePath, expectRefusal, group, scratch } from "../helpers.js";

/** A chain of many ages, for which the search through the minimum ages counts as slow. */
function longLived(ages) {
  const [survival, ones] = [Array(ages - 1).fill(0.5), Array(ages).fill(1)];
  const own = group({ survival, fecundity: ones.map(() => 4), value: ones });
  return scratch({ "model.json": JSON.stringify({ groups: [own] }) });
}

it("says that the best rule was not sought, and announces a slow search", () => {
  const folder = longLived(600);
  expect(cli(["solve", "model.json"], folder).stdout).toMatch(/Best rule +not sought.*--rules/);
  const searched = cli(["simulate", "model.json", "--rule", "best", "--years", "2"], folder);
  expect(searched.stderr).toContain("Searching 600 minimum ages");
  expect(cli(["solve", examplePath("petrale-sole"), "--rules"]).stderr).toBe("");
});

it("refuses a search that would take hours", () => {
  expectRefusal(cli(["solve", "model.json", "--rules"], longLived(40_000)), /would take too long/);
});

it("lists no rule for an age that is never taken", () => {
  const args = ["solve", examplePath("petrale-sole"), "--rules", "--harvest-from", "5"];
  expect(cli(args).stdout).toMatch(/^from age .*\n *5 /m);
});

it("leaves the options that msy refuses out of its help", () => {
  const { stdout } = cli(["msy", "--help"]);
  expect(stdout).toContain("--min-stock");
  expect(stdout).not.toMatch(/--max-rate|--mat-f|--offspring/);
});
