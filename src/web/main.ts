import { type Choice, choicesIn, FIELDS, undoings, withMeaning, wordsOf } from "./choices.js";
import { savedAs, showCommand } from "./command.js";
import { CurveControls } from "./curve-controls.js";
import { button, byId, download, element, part } from "./dom.js";
import {
  type Flags,
  type Input,
  type Reply,
  SAVED,
  type Solved,
  type Stopped,
} from "./messages.js";
import { PasteBox } from "./paste-box.js";
import { showPreview } from "./preview-table.js";
import { clearResult, markFigures, showFigures, showResult, showStatus } from "./results.js";
import { Solver } from "./solver.js";

const EMBEDDED = JSON.parse(part("embedded").textContent) as { worker: string; example: string };
const EXAMPLE = {
  name: "petrale-sole.csv",
  curve: { steepness: "0.8", unfishedRecruits: "15357.1" },
};

let files: readonly File[] = [];
/** What the user has said about the file, besides the fields and the curve. */
let answers: Flags = {};
let hasOwnCurve = false;

const curve = new CurveControls(update);
const pasted = new PasteBox((file, isEdit) => (isEdit ? edit(file) : open([file])));
const solver = new Solver(
  URL.createObjectURL(new Blob([EMBEDDED.worker], { type: "text/javascript" })),
  receive,
  (reply, input) => {
    // It stays dimmed, but lets the figures follow a slider that is still moving.
    if (input.files !== files || part("result").hidden) return;
    if (reply.kind === "solved") showResult(reply);
    else if (reply.kind === "drawn") showFigures(reply.figures);
  },
);

function currentInput(): Input {
  if (hasOwnCurve)
    return { files, flags: { encoding: fieldFlags().encoding }, otherCurve: curve.flags };
  return { files, flags: { ...curve.flags, ...fieldFlags(), ...answers } };
}

function fieldFlags(): Flags {
  return Object.fromEntries(
    FIELDS.map((field) => [field, byId(field, HTMLInputElement).value.trim() || undefined]),
  );
}

function update(): void {
  showStatus("working", sourceName());
  solver.solve(currentInput());
}

function sourceName(): string {
  return files.length > 1 ? `${files.length} files` : files[0].name;
}

/** A file that has its own curve has all its other numbers too. */
function setOwnCurve(hasOne: boolean): void {
  hasOwnCurve = hasOne;
  curve.offerOwnCurve(hasOne);
  const fields = byId("table-fields", HTMLFieldSetElement);
  fields.disabled = hasOne;
  if (hasOne) for (const field of fields.querySelectorAll("input")) field.value = "";
}

function open(chosen: readonly File[]): void {
  files = chosen;
  curve.reset();
  setOwnCurve(false);
  for (const field of FIELDS) byId(field, HTMLInputElement).value = "";
  part("source").textContent = sourceName();
  for (const id of ["question", "warnings", "notes", "read-as"]) part(id).replaceChildren();
  showPreview({}, () => undefined);
  answer({});
}

/** An edit keeps the curve and the answers. */
function edit(file: File): void {
  files = [file];
  setOwnCurve(false);
  answer(answers);
}

/** A new way to read the file makes the old result no guide to the new one. */
function answer(flags: Flags): void {
  const { column, ignoreColumn, plusGroup, decimal, firstEntry, unevenFirstAges, sheet } = flags;
  answers = { column, ignoreColumn, plusGroup, decimal, firstEntry, unevenFirstAges, sheet };
  part("answers").replaceChildren(
    ...undoings(answers).map((choice) => button(choice.label, () => pick(choice))),
  );
  clearResult();
  update();
}

function pick(choice: Choice): void {
  if ("field" in choice) {
    byId("more", HTMLDetailsElement).open = true;
    part(choice.field).focus();
    return;
  }
  if ("curve" in choice)
    curve.choose(choice.curve === "steepness" ? "beverton-holt steepness" : choice.curve);
  part("question").replaceChildren();
  part("outcome").focus();
  answer("flags" in choice ? choice.flags : answers);
}

function advice(text: string, { preview }: Solved | Stopped): HTMLElement[] {
  const choices = choicesIn(text, currentInput().flags, preview).map((choice) =>
    button(choice.label, () => pick(choice)),
  );
  return [
    element("p", {}, text),
    ...(choices.length > 0 ? [element("div", { className: "buttons" }, ...choices)] : []),
  ];
}

function receive(reply: Reply): void {
  if (reply.kind === "saved") {
    download(savedAs(reply.name, currentInput()), reply.content);
    return;
  }
  if (reply.kind === "drawn") {
    showFigures(reply.figures);
    markFigures(true);
    return;
  }
  if (reply.preview.hasOwnCurve && !hasOwnCurve) {
    // It was read with a table's flags, if any were given before that was known.
    const isToRedo = wordsOf(currentInput().flags).length > 0;
    setOwnCurve(true);
    if (isToRedo) {
      answer({});
      return;
    }
  }
  showPreview(reply.preview, (heading, meaning) => answer(withMeaning(answers, heading, meaning)));
  const solved = reply.kind === "solved" ? reply : undefined;
  part("question").replaceChildren(
    ...(reply.kind === "stopped" ? advice(reply.message, reply) : []),
  );
  part("warnings").replaceChildren(
    ...(solved?.warnings ?? []).map((warning) =>
      element("div", {}, ...advice(`Warning: ${warning}`, reply)),
    ),
  );
  part("notes").replaceChildren(...(solved?.notes ?? []).map((note) => element("li", {}, note)));
  const replaced = currentInput().otherCurve
    ? ", with the curve chosen here in place of its own"
    : "";
  part("read-as").textContent = solved ? `It was read as ${solved.readAs}${replaced}.` : "";
  if (!solved) {
    clearResult();
    showStatus("stopped", `an answer or a change is needed for ${sourceName()}`);
    // Not while the user is typing.
    if (!document.activeElement?.matches("input, textarea"))
      part("question").scrollIntoView({ block: "nearest" });
    return;
  }
  curve.scale = solved.scale;
  showResult(solved);
  showCommand(currentInput());
  const caveat = solved.warnings.length > 0 ? ", as it was read: see the warnings" : "";
  showStatus(
    solved.isCertified ? "certified" : "uncertified",
    `${solved.yield} ${solved.unit}${replaced && ", with another curve than the file's"}${caveat}`,
  );
}

function openExample(): void {
  pasted.clear();
  open([new File([EMBEDDED.example], EXAMPLE.name)]);
  part("source").append(
    ", an example: petrale sole of the US West Coast, from its 2023 assessment",
  );
  curve.choose("beverton-holt steepness", EXAMPLE.curve);
  update();
}

function listen(): void {
  const chooser = byId("file", HTMLInputElement);
  const openFiles = (list: FileList | null | undefined): void => {
    if (!list?.length) return;
    open([...list]);
    chooser.value = "";
    pasted.clear();
  };
  chooser.onchange = () => openFiles(chooser.files);
  part("choose").onclick = () => chooser.click();
  part("example").onclick = openExample;
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openFiles(event.dataTransfer.files);
  });
  addEventListener("paste", ({ clipboardData, target }) => {
    if (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) return;
    const text = clipboardData?.getData("text/plain");
    if (text) pasted.replace(text);
    else openFiles(clipboardData?.files);
  });
  for (const field of FIELDS) part(field).oninput = update;
  for (const name of SAVED) part(`save-${name}`).onclick = () => solver.save(name);
  part("save-input").onclick = () => files.forEach((file) => download(file.name, file));
}

listen();
openExample();
