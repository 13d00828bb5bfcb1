import { byId } from "./dom.js";

const MOST_REMEMBERED = 100;

/** Tells an edit of the pasted text from another text, which is another file. */
export class PasteBox {
  private readonly box = byId("pasted", HTMLTextAreaElement);
  /** The latest forms of the present text, which Undo may bring back. None, if the input is not from here. */
  private forms: string[] = [];
  private isAllReplaced = false;

  constructor(private readonly onText: (file: File, isEdit: boolean) => void) {
    const { box } = this;
    box.onbeforeinput = () => {
      const kept = box.value.slice(0, box.selectionStart) + box.value.slice(box.selectionEnd);
      this.isAllReplaced = kept.trim() === "" && kept !== box.value;
    };
    box.oninput = ({ inputType }: Partial<InputEvent>) => {
      const isEdit = inputType?.startsWith("history")
        ? this.forms.includes(box.value)
        : this.forms.length > 0 && !this.isAllReplaced;
      this.tell(isEdit && box.value.trim() !== "");
    };
  }

  replace(text: string): void {
    this.box.value = text;
    this.tell(false);
  }

  clear(): void {
    [this.box.value, this.forms] = ["", []];
  }

  private tell(isEdit: boolean): void {
    const text = this.box.value;
    this.forms = [...(isEdit ? this.forms.slice(-MOST_REMEMBERED) : []), text];
    this.onText(new File([text], "pasted.txt"), isEdit);
  }
}
