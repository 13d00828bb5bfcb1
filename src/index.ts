export { analyse, type AnalyseOptions, type Analysis } from "./analysis/analyse.js";
export type { Ceiling, CeilingHarvest } from "./analysis/fishery/ceiling.js";
export type { FishedState } from "./analysis/fishery/equilibria.js";
export type { MinimumAge } from "./analysis/fishery/minimum-ages.js";
export {
  msy,
  type MsyOptions,
  type ReferencePoints,
  type ReportF,
} from "./analysis/fishery/msy.js";
export { optima } from "./analysis/optima.js";
export type { Outcome } from "./analysis/outcome.js";
export {
  type ByParameter,
  type GroupSensitivity,
  type Influence,
  sensitivity,
  type Sensitivity,
} from "./analysis/sensitivity/sensitivity.js";
export type { Stability } from "./analysis/stability.js";
export {
  type Shortfall,
  simulate,
  type SimulateOptions,
  type Simulation,
  type Year,
} from "./analysis/simulate.js";
export { type CompactOptions, type Method, solve, type SolveOptions } from "./algorithm/solve.js";
export { ModelError, type ModelFault } from "./model/errors.js";
export type { Fishery, FisheryGroup } from "./model/fishery.js";
export { parseModel } from "./model/parse.js";
export type {
  Answer,
  AnyGroupData,
  AnyModelData,
  CompactAnswer,
  Cover,
  CustomRecruitment,
  Group,
  GroupData,
  Harvest,
  Harvested,
  MatrixGroupData,
  Model,
  ModelData,
  Recruitment,
  Row,
  Units,
} from "./model/types.js";
