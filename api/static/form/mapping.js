// A table's first cells, with a list over each column from which to say what it holds.

import { fill, h, scroller } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { labelOf } from "../core/words.js";
import { labelled } from "./controls.js";

const IGNORE = "ignore";
const ENCODINGS = ["utf-8", "utf-16", "gbk", "cp1252"];
const LABELLED_AS = { water: "water_depth_m", load: "load_kn", settlement: "settlement_mm" };
// The quantities that only a file has, or that are ambiguous by their labels alone.
const NAMES = {
  depth: t("Depth"),
  top_depth: t("Depth of the top"),
  bottom_depth: t("Depth of the bottom"),
  level: t("Level"),
  top_level: t("Level of the top"),
  bottom_level: t("Level of the bottom"),
  level_m: t("Level of the ground"),
  number: t("Layer number"),
  item: t("Item"),
  undrained_strength_top_kpa: t("Undrained strength at the top"),
  push: t("Push"),
  length_m: t("Length of penetration"),
  predrilled_m: t("Predrilled depth"),
  inclination_deg: t("Inclination"),
  mean: t("Mean of the gauges"),
  gauge: t("One gauge of several"),
  time: t("Time"),
  permanent_load_kn: t("Permanent load"),
  "shaft.model": t("Model of the shaft's curve"),
  "base.model": t("Model of the base's curve"),
};

function nameOf(key, kind) {
  if (Object.hasOwn(NAMES, key)) return NAMES[key];
  if (Object.hasOwn(LABELLED_AS, key)) return labelOf(LABELLED_AS[key]);
  return labelOf(kind === "ground" ? ["layers", ...key.split(".")] : key);
}

/** A list of [value, text] pairs. `take` is given the value picked. */
function picker(attributes, pairs, value, take) {
  const options = pairs.map(([own, text]) => h("option", { value: own, selected: own === value }, text));
  return h("select", { ...attributes, onchange: ({ target }) => take(target.value) }, options);
}

/** The picker for a table of one `kind`. It changes the reader's `options`, and then calls `read`. */
export class Mapping {
  element = h("div", { class: "stack" });
  /** For each column whose unit is still to be said, the key that was picked. */
  #unfinished = new Map();
  #found = null;
  #sheetNames = [];
  #inView = null;

  constructor(kind, options, read) {
    Object.assign(this, { kind, options, read });
  }

  get isFinished() {
    return this.#unfinished.size === 0;
  }

  /** Leaves out some columns, each a [letter, heading]. */
  ignore(columns) {
    const shown = this.#found?.sheets.flatMap((sheet) => sheet.columns) ?? [];
    for (const [letter, heading] of columns) {
      const own = shown.find((one) => one.letter === letter && one.heading === heading);
      this.options.columns = { ...this.options.columns, [own?.name ?? letter]: IGNORE };
    }
    this.read();
  }

  /** Draws a result of the operation `sheet`, or null for a file that is no table. */
  show(found) {
    this.#found = found;
    const focused = this.element.contains(document.activeElement) && document.activeElement.dataset.place;
    const across = this.element.querySelector(".scroller")?.scrollLeft ?? 0;
    const sheets = found?.sheets.filter(({ columns }) => columns.length > 0) ?? [];
    if (found && !this.options.sheet) this.#sheetNames = sheets.map(({ name }) => name);
    const sheet = sheets.find(({ name }) => name === this.#inView) ?? sheets[0];
    fill(
      this.element,
      sheet && [h("h3", {}, t("Say which column is which")), this.#table(sheet)],
      sheets.length > 1 &&
        h("p", { class: "hint" }, t("A choice holds for that heading on every sheet; for a blank or repeated heading, for that letter.")),
      (sheet || this.options.encoding) && h("div", { class: "actions level" }, this.#settings(sheet)),
    );
    this.element.querySelector(".scroller")?.scrollTo(across, 0);
    if (focused) this.element.querySelector(`[data-place="${CSS.escape(focused)}"]`)?.focus();
  }

  #settings(sheet) {
    const field = (label, pairs, value, take) =>
      labelled(label, "", ({ id }) => picker({ id, "data-place": label }, pairs, value ?? "", take));
    const option = (key, pairs, label = labelOf(key)) =>
      field(label, pairs, this.options[key], (value) => {
        this.options[key] = value;
        this.read();
      });
    const turnTo = (name) => {
      this.#inView = name;
      this.show(this.#found);
    };
    const named = (names) => names.map((name) => [name, name]);
    const sheets = named(this.#sheetNames.length ? this.#sheetNames : [this.options.sheet]);
    const detected = ["", t("Detected")];
    return [
      sheets.length > 1 && !this.options.sheet && field(t("Sheet in view"), sheets, sheet?.name, turnTo),
      (sheets.length > 1 || this.options.sheet) && option("sheet", [["", t("All")], ...sheets], t("Sheets to read")),
      sheet?.name == null && option("encoding", [detected, ...named(ENCODINGS)]),
      option("decimal_mark", [detected, ["point", "1.5"], ["comma", "1,5"]]),
    ];
  }

  #table({ columns }) {
    const heading = ({ letter, heading }) =>
      h("th", { scope: "col" }, h("span", { class: "part" }, letter), heading);
    const line = (_, row) => h("tr", {}, columns.map(({ cells }) => h("td", {}, cells[row])));
    return scroller(
      t("The file's first rows"),
      h(
        "table",
        { class: "data mapping" },
        h("thead", {}, h("tr", {}, columns.map(heading))),
        h("tbody", {}, h("tr", { class: "choices" }, columns.map((one) => this.#choice(one))), columns[0].cells.map(line)),
      ),
    );
  }

  #choice(column) {
    const { quantities } = this.#found;
    const offerOf = (key) => quantities.find((offer) => offer.key === key);
    const key = this.#unfinished.get(column.name) ?? column.holds ?? "";
    const held = offerOf(key);
    // Layers and soundings may each have a quantity of one heading.
    const offers = [...Map.groupBy(quantities, ({ heading }) => heading).values()].map((alike) =>
      alike.includes(held) ? held : alike[0],
    );
    const keys = new Set([...offers.map((offer) => offer.key), ...(key && key !== IGNORE ? [key] : [])]);
    const pairs = [...keys].map((own) => [own, nameOf(own, this.kind)]);
    pairs.sort(([, one], [, other]) => one.localeCompare(other, document.documentElement.lang));

    const hold = (picked) => {
      const { heading, units = [] } = offerOf(picked) ?? { heading: picked };
      if (units.length < 2) return this.#rename(column, units.length ? `${heading} (${units[0]})` : heading);
      if (units.includes(column.unit)) return this.#rename(column, `${heading} (${column.unit})`);
      this.#unfinished.set(column.name, picked);
      this.read();
    };
    const unit = this.#unfinished.has(column.name) ? "" : column.unit;
    const list = (label, ...rest) => picker({ "aria-label": label, "data-place": label }, ...rest);
    return h(
      "td",
      { class: (!key || this.#unfinished.has(column.name)) && "unread" },
      list(
        t("What column {} holds", column.letter),
        [["", key ? t("As its heading says") : t("Not recognised")], [IGNORE, t("Leave it out")], ...pairs],
        key,
        hold,
      ),
      held?.units.length > 1 &&
        list(
          t("Unit of column {}", column.letter),
          [...new Set([unit, ...held.units])].map((own) => [own, own || t("Which unit?")]),
          unit,
          (picked) => this.#rename(column, `${held.heading} (${picked})`),
        ),
    );
  }

  /** An empty heading gives the column its own again. */
  #rename({ name, letter }, heading) {
    const { [letter]: _, [name]: __, ...others } = this.options.columns ?? {};
    this.options.columns = heading ? { ...others, [name]: heading } : others;
    this.#unfinished.delete(name);
    this.read();
  }
}
