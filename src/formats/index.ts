// The entry point `leslie-harvest/formats`: reads users' files, in Node or in a browser.

export { readModel, type ModelReading, type ReadModelOptions } from "./library.js";
export type { Diagnostic, OptionChanges, Place, Remedy } from "../model/diagnostic.js";
export { InputError } from "../model/errors.js";
