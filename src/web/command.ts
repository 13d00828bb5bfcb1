// Shows the commands that give the same results as the page.
import { quoteFor } from "../runner/shell.js";
import { commandWords, flagsFor } from "./controls.js";
import { part } from "./dom.js";
import type { Input, SavedName, Solved } from "./messages.js";

/**
 * No flag changes a model file's curve, so the command needs the changed model as a file. That file
 * gets a name of its own, so that it is not mistaken for the user's original.
 */
export function savedAs(name: SavedName, { otherCurve }: Input): string {
  return name === "model.json" && otherCurve ? "model-with-new-curve.json" : name;
}

/** The command does not use npx, which outside a clone would look for the name in the registry. */
function commandText(command: "solve" | "msy", input: Input): string {
  const { files, flags, otherCurve } = input;
  const source = files.length > 1 ? "." : files[0].name.replace(/^-/, "./-");
  // The saved model holds its limits.
  const words = otherCurve
    ? [savedAs("model.json", input)]
    : [source, ...commandWords(flagsFor(command, flags))];
  const shell = navigator.userAgent.includes("Windows") ? "PowerShell" : "sh";
  return ["leslie-harvest", command, ...words].map((word) => quoteFor(shell, word)).join(" ");
}

export function showCommands(input: Input, { fishery }: Solved): void {
  const where = input.otherCurve
    ? "Save the model first. In its folder"
    : input.files.length > 1
      ? "In a folder that holds just these files"
      : "In the folder that holds the input";
  part("command-use").textContent =
    `${where}, and with the package installed, this command gives the same result:`;
  part("command").textContent = commandText("solve", input);
  part("fishery-command-box").hidden = !fishery?.rows.length;
  part("fishery-command").textContent = commandText("msy", input);
}
