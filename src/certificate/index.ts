export { checkAnswer, type CheckOptions } from "./certify.js";
export type { Certificate } from "./inquiry.js";
