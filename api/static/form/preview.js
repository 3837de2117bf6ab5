// The dialog that shows what the service read from an upload, before any of it is used.

import { readUpload } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { ask, button, fill, h, notice, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { units } from "../core/settings.js";
import { byLevel, warningList } from "../core/warnings.js";
import { given, labelOf, unitOf } from "../core/words.js";
import { table } from "../views/tables.js";
import { labelled } from "./controls.js";
import { Mapping } from "./mapping.js";

/** Rows as a table, with a column for each of the keys that any has. `text` may word a cell. */
export function readTable(parent, keys, rows, text = () => null) {
  const column = (key) => ({
    label: labelOf([parent, key]),
    unit: unitOf(key),
    numeric: rows.some((row) => typeof row[key] === "number"),
    cell: (row) => text(row, key) ?? given(row[key], key),
  });
  const used = keys.filter((key) => rows.some((row) => row[key] != null));
  return table(t("What was read"), used.map(column), rows);
}

/** Lists that run side by side, as rows. */
export function rowsOf(lists) {
  const keys = Object.keys(lists).filter((key) => Array.isArray(lists[key]) && lists[key].length);
  return lists[keys[0]].map((_, row) => Object.fromEntries(keys.map((key) => [key, lists[key][row]])));
}

/** A list of finds, each with a `name` and a `size`, over what `show` makes of the one picked. */
export function oneOf(finds, label, hint, show) {
  const place = h("div", { class: "stack" }, show(finds[0]));
  const choice = (tie) =>
    h(
      "select",
      { ...tie, onchange: ({ target }) => fill(place, show(finds[target.selectedIndex])) },
      finds.map(({ name, size }) => h("option", {}, `${name} (${size})`)),
    );
  return [finds.length > 1 && labelled(label, hint, choice), place];
}

/** Asks which of several columns for one quantity applies. `choose` takes the others. */
function rivalChoice({ columns }, choose) {
  const all = Object.entries(columns);
  const offer = (one) => button(one.join(": "), () => choose(all.filter((other) => other !== one)));
  return notice(
    "caution",
    h(
      "div",
      { class: "actions" },
      h("strong", {}, t("Which of these columns applies?")),
      all.map(offer),
      button(t("None of them"), () => choose(all)),
    ),
  );
}

/**
 * Shows an upload, which has an `id` and a `name`, and may have `options`. `kind` says what it
 * lists. `show` draws a result of the operation of that name, or throws if it holds nothing.
 * Gives the `options` that were settled on and the `warnings`, or null.
 */
export async function preview(file, kind, show) {
  const body = h("div", { class: "stack" });
  const chosen = structuredClone(file.options ?? {});
  const mapping = new Mapping(kind, chosen, read);
  let [outcome, latest] = [null, null];
  const settle = (found) => {
    outcome = found;
    body.closest("dialog").querySelector("button.primary").disabled = !found;
  };

  async function read() {
    const options = Object.fromEntries(
      Object.entries(structuredClone(chosen)).filter(([, value]) => value && Object.keys(value).length),
    );
    latest = options;
    settle(null);
    body.setAttribute("aria-busy", "true");
    const cells = readUpload(operationNamed("sheet"), file.id, { ...options, kind });
    // A table of loads is read only beside its model, so its cells are all that can be shown.
    const whole = operationNamed(kind) ? readUpload(operationNamed(kind), file.id, options) : cells;
    const [sheet, found] = await Promise.allSettled([cells, whole]);
    if (options !== latest || !body.isConnected) return;
    body.removeAttribute("aria-busy");
    mapping.show(sheet.value ?? null);
    if (!mapping.isFinished) return fill(body, notice("caution", t("Pick the unit of the column.")));
    if (found.reason) return fill(body, problemNotice(found.reason));
    const { warnings } = found.value;
    // The reader takes a heading with no unit as SI, which one who works in feet is unlikely to mean.
    if (units === "us" && sheet.value && warnings.some(({ code }) => code === "unit_assumed")) {
      const advice = t("Some columns have no unit. Pick each one's, or add it to its heading in the file.");
      return fill(body, notice("caution", advice));
    }
    const rivals = warnings.filter(({ columns }) => columns);
    const said = byLevel(warnings.filter((warning) => !rivals.includes(warning)));
    const [cautions, notes] = [warningList(said.warnings), warningList(said.notes)];
    const questions = rivals.map((warning) => rivalChoice(warning, (others) => mapping.ignore(others)));
    try {
      fill(body, questions, cautions, show(found.value, options), notes);
      if (rivals.length === 0) settle({ options, warnings });
    } catch (error) {
      fill(body, problemNotice(error), cautions, notes);
    }
  }

  fill(body, notice("info", t("Reading {}…", file.name)));
  const answer = ask(t("What was read from {}", file.name), [mapping.element, body], [t("Use this")], "wide");
  read();
  return (await answer) ? outcome : null;
}
