import { describe, InputError } from "../../model/errors.js";
import type { Column, Meaning } from "./headings.js";
import type { Line, Reading } from "./options.js";

/** Which column serves for what. */
export interface Roles {
  /** Together they name the group. */
  readonly group: readonly Column[];
  readonly age: Column;
  /** Its meaning is survival, mortality or survivorship. */
  readonly survival: Column;
  /** Their product is the fecundity. */
  readonly fecundity: readonly Column[];
  readonly value: Column;
  readonly share: Column | undefined;
}

export function numericColumns({ age, survival, fecundity, value, share }: Roles): Column[] {
  return [...new Set([age, survival, ...fecundity, value, ...(share ? [share] : [])])];
}

/** Words in a heading's brackets that hint at another meaning. */
const DOUBTS = [
  {
    meaning: "survival",
    words: /cumul|birth|to age|\blx\b/i,
    advice: "survival from each age to the next. If it is survival from birth, head it lx.",
  },
  {
    meaning: "mortality",
    words: /proportion|probab|fraction|share|dying|\bfinite|\bqx\b/i,
    advice: "an instantaneous rate. If it is the share that dies, give survival instead.",
  },
];

/** Gives each role one column, and stops where the header allows none, or two. */
export function assignRoles(header: Line, columns: readonly Column[], reading: Reading): Roles {
  const refuse = (problem: string): never => {
    throw new InputError(`line ${header.number}: ${problem}`);
  };
  const clash = (role: string, rivals: readonly Column[]): never =>
    refuse(
      `the columns ${rivals.map(quoted).join(" and ")} both give ${role}. Remove one, or leave it out with --ignore-column HEADING.`,
    );
  const optional = (role: string, ...meanings: Meaning[]): Column | undefined => {
    const all = columns.filter(({ meaning }) => meaning && meanings.includes(meaning));
    const rivals = all.some(({ isChosen }) => isChosen)
      ? all.filter(({ isChosen }) => isChosen)
      : all;
    return rivals.length > 1 ? clash(role, rivals) : rivals.at(0);
  };
  const missing = (role: string, accepted: string): never =>
    refuse(
      `no column gives ${role}; the headings are ${columns
        .filter(({ heading }) => heading)
        .slice(0, 12)
        .map(quoted)
        .join(", ")}. Head one ${accepted}, or map yours with --column ${role}=HEADING.`,
    );

  const age = optional("age", "age") ?? missing("age", "age");
  const survival =
    optional("survival", "survival", "mortality", "survivorship") ??
    missing("survival", "survival (px), mortality (M) or survivorship (lx)");
  const [direct, maturity, weight] = (["fecundity", "maturity", "weight"] as const).map((m) =>
    optional(m, m),
  );
  const product = maturity && weight && [maturity, weight];
  if (direct && product && direct.isChosen === maturity.isChosen) {
    refuse(
      `fecundity is given both by ${quoted(direct)} and by ${quoted(maturity)} times ${quoted(weight)}. Leave one out with --ignore-column HEADING.`,
    );
  }
  const fecundity =
    direct && !(product && maturity.isChosen)
      ? [direct]
      : (product ?? missing("fecundity", "fecundity (mx), or two maturity and weight"));
  const value =
    (fecundity === product
      ? (optional("value", "value") ?? weight)
      : optional("value", "value", "weight")) ?? missing("value", "value or weight");
  if (maturity && fecundity !== product) {
    reading.warnings.push(
      `${quoted(maturity)} is ignored, so ${quoted(fecundity[0])} must already allow for maturity.`,
    );
  }
  for (const { heading } of [survival, ...fecundity].filter(({ isChosen }) => !isChosen)) {
    if (/^[LM]_?x(?!\p{L})/u.test(heading)) {
      reading.warnings.push(
        `${describe(heading)} is read as ${heading.toLowerCase()}, not as a demographer's death rate Mx or years lived Lx.`,
      );
    }
  }
  const doubt = DOUBTS.find(
    ({ meaning, words }) => meaning === survival.meaning && words.test(survival.heading),
  );
  if (doubt && !survival.isChosen)
    reading.warnings.push(`${quoted(survival)} is read as ${doubt.advice}`);
  if (/month|week|day|quarter/i.test(age.heading)) {
    reading.warnings.push(
      `${quoted(age)} is not in years. Every rate is taken to be for one step of it, and so is the yield.`,
    );
  }
  const group = (["group", "sex", "area"] as const).flatMap(
    (meaning) => optional(meaning, meaning) ?? [],
  );
  const roles = { group, age, survival, fecundity, value, share: optional("share", "share") };
  reading.notes.push(...describeRoles(roles, columns));
  return roles;
}

function quoted({ heading }: Column): string {
  return describe(heading);
}

function describeRoles(roles: Roles, columns: readonly Column[]): string[] {
  const { group, age, survival, fecundity, value, share } = roles;
  const formula = {
    mortality: `exp(−${quoted(survival)})`,
    survivorship: `the ratios of ${quoted(survival)}`,
  };
  const used = [...group, ...numericColumns(roles)];
  const ignored = columns.filter((column) => column.heading !== "" && !used.includes(column));
  return [
    `group = ${group.map(quoted).join(" with ") || "one for all rows"}`,
    `age = ${quoted(age)}`,
    `survival = ${survival.meaning === "mortality" || survival.meaning === "survivorship" ? formula[survival.meaning] : quoted(survival)}`,
    `fecundity = ${fecundity.map(quoted).join(" × ")}`,
    `value = ${quoted(value)}`,
    `share = ${share ? quoted(share) : "equal parts"}`,
    `ignored columns: ${ignored.map(quoted).join(", ") || "none"}`,
  ];
}
