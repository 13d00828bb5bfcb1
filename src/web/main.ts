// The page's own thread. It keeps the user's files and options, sends them to the worker whenever
// they change, and shows the replies.
import { OFFSPRING_FILES } from "../formats/table/options.js";
import { savedAs, showCommands } from "./command.js";
import {
  answersIn,
  areSameFlags,
  type Control,
  type Pressed,
  reversal,
  undoings,
  withColumnRead,
} from "./controls.js";
import { CurveControls } from "./curve-controls.js";
import { CURVE_PARAMETERS } from "./curve-forms.js";
import { showDiagnostics } from "./diagnostics.js";
import { button, byId, download, element, part } from "./dom.js";
import { type Example, EXAMPLES } from "./examples.js";
import { FieldControls, suggest } from "./field-controls.js";
import { FIGURE_NAMES, markFigures, showFigure } from "./figures.js";
import {
  type Flags,
  type Input,
  type Reply,
  SAVED,
  type Solved,
  type Stopped,
} from "./messages.js";
import { sortFiles } from "./offspring-files.js";
import { PasteBox } from "./paste-box.js";
import { showPreview } from "./preview-table.js";
import { clearResult, showResult, showStatus } from "./results.js";
import { Solver } from "./solver.js";
import { illustrationNotice, inputName, statusBar } from "./status.js";

const EMBEDDED = JSON.parse(part("embedded").textContent) as {
  worker: string;
  examples: Record<string, string>;
};

let files: readonly File[] = [];
/** The options that the user chose with buttons and lists, rather than in fields or the curve. */
let answers: Flags = {};
/** The remedies that were pressed for this input, each with the curve that was chosen before it. */
let pressed: (Pressed & { readonly formId: string })[] = [];
let hasOwnCurve = false;

const curve = new CurveControls(update);
const fields = new FieldControls(update);
const pasted = new PasteBox((file, isEdit) =>
  isEdit ? edit(file) : open({ files: [file], flags: {} }),
);
const solver = new Solver(
  URL.createObjectURL(new Blob([EMBEDDED.worker], { type: "text/javascript" })),
  receive,
  (reply, input) => {
    // An outdated result stays dimmed, but lets the figures follow a slider that is still moving.
    if (input.files !== files || part("result").hidden) return;
    if (reply.kind === "solved") showResult(reply);
    else if (reply.kind === "figure") showFigure(reply.name, reply.picture);
  },
);

function currentInput(): Input {
  const { placeholders } = curve;
  return hasOwnCurve
    ? { files, flags: fields.flags, otherCurve: curve.flags, placeholders }
    : { files, flags: { ...curve.flags, ...fields.flags, ...answers }, placeholders };
}

function update(): void {
  showStatus(statusBar(currentInput()));
  solver.solve(currentInput());
  showUndoings();
}

/** Shows a button for each answer, and for each remedy that filled a field or changed the curve. */
function showUndoings(): void {
  const { flags: now } = currentInput();
  const undo = (flags: Flags): void => {
    fields.flags = flags;
    restart(flags);
  };
  part("answers").replaceChildren(
    ...undoings(answers).map(({ label, flags }) => button(label, () => undo({ ...now, ...flags }))),
    ...pressed.flatMap((one) => {
      const control = reversal(one, now);
      if (!control) return [];
      return button(control.label, () => {
        pressed = pressed.filter((other) => other !== one);
        if (CURVE_PARAMETERS.some((name) => control.flags[name] !== now[name]))
          curve.choose(one.formId);
        undo(control.flags);
      });
    }),
  );
}

function setOwnCurve(hasOne: boolean): void {
  hasOwnCurve = hasOne;
  curve.offerOwnCurve(hasOne);
  fields.allowTableFields(!hasOne);
}

function open(sorted: Pick<Input, "files" | "flags">, example?: Example): void {
  [files, pressed] = [sorted.files, []];
  curve.reset();
  setOwnCurve(false);
  if (example) curve.choose(example.form, example.curve);
  fields.flags = example?.fields ?? {};
  fields.offerGroups([]);
  part("source").textContent = inputName(files) + (example ? `: ${example.about}` : "");
  for (const id of ["question", "warnings", "notes", "read-as"]) part(id).replaceChildren();
  showPreview({}, () => undefined);
  answer(sorted.flags);
}

/** An edit keeps the curve and the answers. */
function edit(file: File): void {
  files = [file];
  setOwnCurve(false);
  answer(answers);
}

/** Sets the answers. They change how the file is read, so the old result is cleared at once. */
function answer(flags: Flags): void {
  answers = answersIn(flags);
  clearResult();
  fields.showCosts({});
  update();
}

/** Solves again after a click on a button that is about to disappear, and so loses the focus. */
function restart(flags: Flags): void {
  part("question").replaceChildren();
  part("outcome").focus();
  answer(flags);
}

/** Carries out a control: it sets the fields, the curve and the answers, and solves again. */
function pick({ label, flags, curve: form, focus, group, example }: Control): void {
  const [before, { formId }] = [currentInput().flags, curve];
  fields.flags = flags;
  if (form) curve.choose(form.id, flags);
  if (focus === undefined) {
    const after = { ...currentInput().flags, ...answersIn(flags) };
    const others = pressed.filter((one) => !areSameFlags(one.after, after));
    pressed = [...others, { label, before, after, formId }];
  }
  if (form || !areSameFlags(flags, before)) restart(flags);
  if (focus === undefined) return;
  const field = group === undefined ? document.getElementById(focus) : fields.rateField(group);
  field?.closest("details")?.setAttribute("open", "");
  field?.focus();
  // The control for a second file is a button, which opens the chooser of files.
  if (field instanceof HTMLButtonElement) field.click();
  else if (field instanceof HTMLInputElement && example !== undefined) suggest(field, example);
}

/** Two files that are not an assessment may be matU and matF under other names. */
function offerAsMatrix({ diagnostic }: Stopped): void {
  if (diagnostic.code !== "not-lowestoft" || files.length !== 2) return;
  const buttons = [files, files.toReversed()].map(([matU, matF]) =>
    button(`Read ${matU.name} as matU, and ${matF.name} as matF`, () => {
      open({ files: [matU], flags: { matF } });
      part("outcome").focus();
    }),
  );
  part("question").append(element("div", { className: "buttons" }, ...buttons));
}

function receive(reply: Reply): void {
  if (reply.kind === "saved") download(savedAs(reply.name, currentInput()), reply.content);
  else if (reply.kind === "figure") showFigure(reply.name, reply.picture);
  else if (reply.kind === "drawn") markFigures(true);
  else if (!isToRedo(reply)) show(reply, currentInput());
}

/** Starts again if options for a table were given before the file turned out to need none. */
function isToRedo({ preview }: Solved | Stopped): boolean {
  if (!preview.hasOwnCurve || hasOwnCurve) return false;
  const before = currentInput().flags;
  setOwnCurve(true);
  if (areSameFlags(before, currentInput().flags)) return false;
  answer({});
  return true;
}

function show(reply: Solved | Stopped, input: Input): void {
  const solved = reply.kind === "solved" ? reply : undefined;
  showPreview(reply.preview, (heading, meaning) =>
    answer(withColumnRead(answers, heading, meaning)),
  );
  showDiagnostics(reply, { currentFlags: () => currentInput().flags, pick });
  if (reply.kind === "stopped") offerAsMatrix(reply);
  showStatus(statusBar(input, reply));
  fields.showCosts(solved?.costs ?? {});
  const replaced = input.otherCurve ? ", with the curve chosen here in place of its own" : "";
  part("read-as").textContent = solved ? `It was read as ${solved.readAs}${replaced}.` : "";
  if (!solved) {
    clearResult();
    // The page must not scroll while the user is typing.
    if (!document.activeElement?.matches("input, textarea"))
      part("question").scrollIntoView({ block: "nearest" });
    return;
  }
  curve.scale = solved.scale;
  fields.offerGroups(solved.groups);
  part("illustration-text").textContent = illustrationNotice(input);
  part("illustration").hidden = !input.placeholders?.length;
  showResult(solved);
  showCommands(input, solved);
}

function openExample(example: Example): void {
  pasted.clear();
  open(sortFiles(example.files.map((name) => new File([EMBEDDED.examples[name]], name))), example);
}

/** Makes a button open its chooser of files. */
function onChosen(id: string, chooserId: string, use: (chosen: File[]) => void): void {
  const chooser = byId(chooserId, HTMLInputElement);
  part(id).onclick = () => chooser.click();
  chooser.onchange = () => {
    if (chooser.files?.length) use([...chooser.files]);
    chooser.value = "";
  };
}

function listen(): void {
  const openFiles = (list: Iterable<File> = []): void => {
    const chosen = [...list];
    if (chosen.length === 0) return;
    open(sortFiles(chosen));
    pasted.clear();
  };
  onChosen("choose", "file", openFiles);
  for (const name of OFFSPRING_FILES)
    onChosen(name, `${name}-file`, ([file]) => answer({ ...answers, [name]: file }));
  part("examples").append(
    ...EXAMPLES.map((example) => button(example.label, () => openExample(example))),
  );
  part("accept").onclick = () => {
    curve.accept();
    part("outcome").focus();
    update();
  };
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
  for (const name of [...SAVED, ...FIGURE_NAMES.map((figure) => `${figure}.svg` as const)])
    part(`save-${name}`).onclick = () => solver.save(name);
  part("save-input").onclick = () => {
    for (const file of [...files, answers.matF, answers.matC]) if (file) download(file.name, file);
  };
}

listen();
openExample(EXAMPLES[0]);
