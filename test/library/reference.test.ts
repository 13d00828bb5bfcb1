import { expect, it } from "vitest";
import { ROOT } from "../helpers.js";
import { exportsOfPackage, referenceOf } from "./reference.js";

const ENTRIES = exportsOfPackage();

it("has a doc comment on every export and option, and an example for every function", () => {
  const lacking = ENTRIES.flatMap(({ exports }) => exports).flatMap((one) => [
    ...(one.doc === "" || (one.isFunction && one.examples.length === 0) ? [one.name] : []),
    ...one.fields
      .filter(({ doc }) => doc === "" && (one.isValue || one.name.endsWith("Options")))
      .map(({ name }) => `${one.name}.${name}`),
  ]);
  expect(lacking).toEqual([]);
});

it("has an API reference that says what the doc comments say", async () => {
  await expect(await referenceOf(ENTRIES)).toMatchFileSnapshot(`${ROOT}docs/api.md`);
});
