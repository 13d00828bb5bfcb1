export { analyse, type AnalyseOptions, type Analysis } from "./algorithm/analyse.js";
export { optima } from "./algorithm/optima.js";
export type { Outcome } from "./algorithm/outcome.js";
export {
  type Shortfall,
  simulate,
  type SimulateOptions,
  type Simulation,
  type Year,
} from "./algorithm/simulate.js";
export { type Method, solve, type SolveOptions } from "./algorithm/solve.js";
export { ModelError } from "./model/errors.js";
export { parseModel } from "./model/parse.js";
export type {
  Answer,
  CustomRecruitment,
  Group,
  GroupData,
  Harvest,
  Model,
  ModelData,
  Recruitment,
  Row,
} from "./model/types.js";
