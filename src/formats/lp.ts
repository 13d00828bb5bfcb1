// Writes P(a), the linear program at a fixed spawning stock a, in formats that LP solvers read.
import { classNoun } from "../model/serialise.js";
import type { Model } from "../model/types.js";
import type { LinearProgram } from "../reference/backend.js";
import { naiveProgram, naiveRightSide } from "../reference/program.js";

/** The names of rows and columns are made of indices, since a user's names could break a file. */
interface NamedProgram extends LinearProgram {
  readonly rightSide: readonly number[];
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  readonly legend: string;
}

function namedProgram(model: Model, aggregate: number): NamedProgram {
  const cells = model.groups.flatMap(({ value }, i) =>
    Array.from(value, (_, j) => `${i + 1}_${j + 1}`),
  );
  const program = naiveProgram(model);
  const limited = program.limitedCells.map((k) => cells[k]);
  const legend = [
    `P(a) at a = ${aggregate}. u_i_j is the harvest and x_i_j the stock of group i ${classNoun(model) === "age" ? "at its age" : "in its class"} number j.`,
  ];
  if (limited.length > 0)
    legend.push("s_i_j is how many more the limit on that harvest would allow.");
  return {
    ...program,
    rightSide: naiveRightSide(model, aggregate),
    columnNames: [
      ...cells.flatMap((cell) => [`u_${cell}`, `x_${cell}`]),
      ...limited.map((cell) => `s_${cell}`),
    ],
    rowNames: [
      ...cells.map((cell) => `balance_${cell}`),
      "aggregate",
      ...limited.map((cell) => `limit_${cell}`),
    ],
    legend: legend.join(" "),
  };
}

/** The CPLEX LP format. Every number has the digits that give back the same double. */
export function* lpFile(model: Model, aggregate: number): Generator<string> {
  const { objective, rowStart, columns, entries, rightSide, columnNames, rowNames, legend } =
    namedProgram(model, aggregate);
  const term = (entry: number, column: number): string =>
    `  ${entry < 0 ? "-" : "+"} ${Math.abs(entry)} ${columnNames[column]}\n`;
  yield `\\ ${legend}\nMaximize\n yield:\n`;
  for (let column = 0; column < 2 * model.cells.count; column += 2)
    yield term(objective[column], column);
  yield "Subject To\n";
  for (const [row, name] of rowNames.entries()) {
    yield ` ${name}:\n`;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) yield term(entries[k], columns[k]);
    yield `  = ${rightSide[row]}\n`;
  }
  yield "End\n";
}

/**
 * Free MPS. Readers disagree on how a file asks for a maximum (GLPK refuses OBJSENSE), so it
 * minimises the negated yield, which they all read the same way.
 */
export function* mpsFile(model: Model, aggregate: number): Generator<string> {
  const { objective, rowStart, columns, entries, rightSide, columnNames, rowNames, legend } =
    namedProgram(model, aggregate);
  yield `* ${legend}\n* It minimises the negated yield: the optimum is -V(a).\nNAME harvest\nROWS\n N negated_yield\n`;
  const byColumn = objective.map((cost, k) => ` ${columnNames[k]} negated_yield ${0 - cost}\n`);
  for (const [row, name] of rowNames.entries()) {
    yield ` E ${name}\n`;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      byColumn[columns[k]] += ` ${columnNames[columns[k]]} ${name} ${entries[k]}\n`;
    }
  }
  yield "COLUMNS\n";
  yield* byColumn;
  yield "RHS\n";
  for (const [row, name] of rowNames.entries())
    if (rightSide[row] !== 0) yield ` rhs ${name} ${rightSide[row]}\n`;
  yield "ENDATA\n";
}
