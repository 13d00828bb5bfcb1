export { checkAnswer, type CheckOptions } from "./certify.js";
export type { Certificate } from "./claim-check.js";
