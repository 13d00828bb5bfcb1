import { quoteFor } from "../runner/shell.js";
import { wordsOf } from "./choices.js";
import { part } from "./dom.js";
import type { Input, SavedName } from "./messages.js";

/** No flag changes a model file's curve, so the command needs that model saved. It must not be taken for the user's own file. */
export function savedAs(name: SavedName, { otherCurve }: Input): string {
  return name === "model.json" && otherCurve ? "model-with-new-curve.json" : name;
}

/** It is not run through npx, which outside a clone would look for the name in the registry. */
export function showCommand(input: Input): void {
  const { files, flags, otherCurve } = input;
  const [where, words] = otherCurve
    ? ["Save the model first. In its folder", [savedAs("model.json", input)]]
    : files.length > 1
      ? ["In a folder that holds just these files", [".", ...wordsOf(flags)]]
      : [
          "In the folder that holds the input",
          [files[0].name.replace(/^-/, "./-"), ...wordsOf(flags)],
        ];
  const shell = navigator.userAgent.includes("Windows") ? "PowerShell" : "sh";
  part("command-use").textContent =
    `${where}, and with the package installed, this command gives the same result:`;
  part("command").textContent = ["leslie-harvest", "solve", ...words]
    .map((word) => quoteFor(shell, word))
    .join(" ");
}
