// The text fields of the page: the limits on the harvest, and what a table or a matrix lacks.
import { LIMIT_OPTIONS } from "../formats/limits.js";
import { byId, element, part } from "./dom.js";
import { FIELD_NAMES, FIELDS, splitRate } from "./fields.js";
import type { Flags, Solved } from "./messages.js";

/** Shows an example in an empty field until the user leaves it. */
export function suggest(input: HTMLInputElement, example: string): void {
  const { placeholder } = input;
  input.placeholder = `such as ${example}`;
  input.addEventListener("blur", () => (input.placeholder = placeholder), { once: true });
}

export class FieldControls {
  /** The field of each group's own greatest rate, by the group's name. */
  private readonly groupRates = new Map<string, HTMLInputElement>();

  constructor(private readonly onChange: () => void) {
    for (const name of FIELD_NAMES) {
      const field = FIELDS[name];
      const { row, input } = this.field(field.label, field.otherwise);
      input.id = name;
      const box = part(field.box);
      box.append(row);
      if (name === "maxRate") box.append(element("div", { id: "group-rates" }));
      if ("help" in field) {
        box.append(element("small", { id: `${name}-help` }, field.help));
        input.setAttribute("aria-describedby", `${name}-help`);
      }
      if (field.box === "limit-fields")
        box.append(element("p", { id: `${name}-cost`, className: "cost" }));
    }
  }

  get flags(): Flags {
    const typed = (input: HTMLInputElement): string | undefined => input.value.trim() || undefined;
    const flags = Object.fromEntries(
      FIELD_NAMES.map((name) => [name, typed(byId(name, HTMLInputElement))]),
    );
    const rates = [
      ...(flags.maxRate === undefined ? [] : [flags.maxRate]),
      ...[...this.groupRates].flatMap(([group, input]) =>
        typed(input) === undefined ? [] : `${group}=${input.value.trim()}`,
      ),
    ];
    return { ...flags, maxRate: rates.length > 0 ? rates : undefined };
  }

  set flags(flags: Flags) {
    for (const name of FIELD_NAMES)
      byId(name, HTMLInputElement).value = name === "maxRate" ? "" : (flags[name] ?? "");
    for (const input of this.groupRates.values()) input.value = "";
    for (const { group, rate } of (flags.maxRate ?? []).map(splitRate))
      this.rateField(group).value = rate;
  }

  /** The field of one group's greatest rate, or of all groups'. It is made if there is none yet. */
  rateField(group: string | undefined): HTMLInputElement {
    if (group === undefined) return byId("maxRate", HTMLInputElement);
    const known = this.groupRates.get(group);
    if (known) return known;
    const { row, input } = this.field(`for ${group} alone`, "none");
    input.ariaLabel = `Greatest rate for ${group} alone`;
    this.groupRates.set(group, input);
    part("group-rates").append(row);
    return input;
  }

  /** Offers a rate for each of these groups. Another group's field stays while it is in use. */
  offerGroups(groups: readonly string[]): void {
    for (const [group, input] of this.groupRates) {
      if (groups.includes(group) || input.value !== "" || input === document.activeElement)
        continue;
      input.parentElement?.remove();
      this.groupRates.delete(group);
    }
    for (const group of groups) this.rateField(group);
  }

  showCosts(costs: Solved["costs"]): void {
    for (const name of LIMIT_OPTIONS) part(`${name}-cost`).textContent = costs[name] ?? "";
  }

  /** A file that has its own curve has all its other numbers too, so those fields are hidden. */
  allowTableFields(areAllowed: boolean): void {
    const box = part("table-fields");
    [box.hidden, part("all-in-file").hidden] = [!areAllowed, areAllowed];
    if (!areAllowed) for (const input of box.querySelectorAll("input")) input.value = "";
  }

  private field(label: string, placeholder: string): { row: HTMLElement; input: HTMLInputElement } {
    const input = element("input", {
      placeholder,
      autocomplete: "off",
      spellcheck: false,
      oninput: this.onChange,
    });
    return { row: element("label", { className: "field" }, label, input), input };
  }
}
