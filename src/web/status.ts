// What the bar at the top of the page says.
import { listed, plural } from "../render/text.js";
import { sentenceOf } from "./controls.js";
import { optionInWords } from "./fields.js";
import type { Input, Solved, Stopped } from "./messages.js";

const HEADLINES = {
  working: "Solving…",
  certified: "Certified",
  illustration: "Illustration only",
  uncertified: "Not certified",
  stopped: "No result",
} as const;

export interface StatusBar {
  readonly state: keyof typeof HEADLINES;
  readonly headline: string;
  readonly detail: string;
}

export function inputName(files: Input["files"]): string {
  return files.length > 1 ? `${files.length} files` : files[0].name;
}

/** Says which of the curve's numbers the user has not given. It is empty if they all are given. */
export function illustrationNotice({ placeholders = [] }: Input): string {
  if (placeholders.length === 0) return "";
  const names = listed(placeholders.map(optionInWords));
  return `This is an illustration, and not a result for your population: the page made up the curve's ${names}. Give your own, or accept what is shown.`;
}

/** The bar for an input and its reply. There is no reply while the worker is busy. */
export function statusBar(input: Input, reply?: Solved | Stopped): StatusBar {
  const { files, otherCurve, placeholders = [] } = input;
  const bar = (state: StatusBar["state"], detail: string): StatusBar => ({
    state,
    headline: HEADLINES[state],
    detail,
  });
  if (!reply) return bar("working", inputName(files));
  // The message itself may be out of view while the user types in a field.
  if (reply.kind === "stopped") return bar("stopped", sentenceOf(reply.diagnostic));
  const warnings = reply.diagnostics.filter(({ severity }) => severity === "warning").length;
  const parts = [
    `${reply.yield} ${reply.unit}`,
    placeholders.length > 0 && "from a made-up curve",
    otherCurve && "with another curve than the file's",
    warnings > 0 && `but see ${plural(warnings, "warning")}`,
  ];
  const proved = placeholders.length > 0 ? "illustration" : "certified";
  return bar(reply.isCertified ? proved : "uncertified", parts.filter(Boolean).join(", "));
}
