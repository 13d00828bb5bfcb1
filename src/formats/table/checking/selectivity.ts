import { refuseWithoutSelectivity } from "../../assessment/fishing.js";
import type { GroupRows } from "../layout/groups.js";
import { type Column, quoted, withMeaning } from "../naming/headings.js";
import { simplify } from "../naming/recognise.js";
import { numberFlag } from "../options.js";
import type { Fished, Rates } from "../population.js";
import { yearlyOf } from "./agreement.js";
import type { Facts } from "./profile.js";
import type { Roles } from "./roles.js";

const HEADING = /^sel(?:ex|ectivity)?(?:atage)?$/;

export function chooseSelectivity({ columns }: Facts): Column {
  const chosen = withMeaning(columns, ["selectivity"]);
  const found =
    chosen.length > 0
      ? chosen
      : columns.filter(({ heading, meaning }) => !meaning && HEADING.test(simplify(heading)));
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1
      ? `${found.map(quoted).join(" and ")} could each be it`
      : 'no column is headed "selectivity"';
  return refuseWithoutSelectivity(
    `${problem}. Name one with --column selectivity=HEADING; a column of F at age will do.`,
  );
}

export function readFished(
  group: GroupRows,
  rates: Rates,
  { survival, selectivity }: Roles,
  { numbers, options }: Facts,
): Fished {
  const rows = group.rows.slice(0, rates.fecundity.length);
  const stated = !survival
    ? Math.exp(-(numberFlag(options, "mortality") ?? NaN))
    : survival.meaning === "survivorship"
      ? 0
      : yearlyOf(survival.meaning, numbers.peek(rows[rows.length - 1], survival.column) ?? NaN);
  return {
    lastSurvival: rates.plusGroupSurvival ?? (stated || 0),
    selectivity: selectivity && rows.map((row) => numbers.read(row, selectivity)),
  };
}
