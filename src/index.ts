export { type Method, solve, type SolveOptions } from "./algorithm/solve.js";
export { ModelError } from "./model/errors.js";
export { parseModel } from "./model/parse.js";
