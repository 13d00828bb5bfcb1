export { FAMILY_NAMES, generateModel, modelArbitrary } from "./cases.js";
export type { FamilyName } from "./families.js";
