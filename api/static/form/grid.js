// An editable table.

import { button, fill, h } from "../core/dom.js";
import { pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { labelOf, unitOf } from "../core/words.js";
import { control, hintOf, pathMeaning } from "./controls.js";
import { cellsOf, paste } from "./paste.js";
import { columnName } from "./sheets.js";

const ADVICE = t("Paste from a spreadsheet into any cell. With its headings, it replaces the table.");
/** A table with more rows than this scrolls by itself. */
const LONG_ROWS = 30;
/** A form with many more rows than this answers slowly. */
const PAGE_ROWS = 200;
const pasteHandlers = new WeakMap();

// A browser aims a paste at the selection, which is not inside a focused <select>.
document.addEventListener("paste", (event) => {
  const handle = pasteHandlers.get(document.activeElement);
  const text = event.clipboardData.getData("text/plain");
  if (handle && (cellsOf(text).flat().length > 1 || document.activeElement.matches("select"))) {
    event.preventDefault();
    handle(text);
  }
});

function heading(sheet, column) {
  const key = column.keys.at(-1);
  return h(
    "th",
    { scope: "col", class: column.kind, title: hintOf(column) },
    column.keys.length > 1 && h("span", { class: "part" }, `${labelOf([...sheet.path, column.keys[0]])} `),
    labelOf([...sheet.path, ...column.keys]),
    h("span", { class: "unit" }, unitOf(key) && ` ${unitOf(key)}`),
  );
}

/** Enter and the arrows move down and up a column, as in a spreadsheet. */
function moveByKey(event) {
  const { target, key } = event;
  if (!target.matches("input") || event.ctrlKey || event.metaKey || event.isComposing) return;
  const step =
    key === "Enter"
      ? event.shiftKey
        ? -1
        : 1
      : !target.list && { ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return;
  event.preventDefault();
  const rows = [...event.currentTarget.querySelectorAll("tr.entry")];
  const next =
    rows[rows.indexOf(target.closest("tr")) + step]?.cells[target.closest("td").cellIndex];
  next?.firstChild.select();
  next?.firstChild.focus();
}

function columnAdder(draft, sheet, title) {
  const hidden = sheet.all.filter((column) => !sheet.columns.includes(column));
  if (hidden.length === 0) return null;
  const choice = h(
    "select",
    { "aria-label": t("Column to add to {}", title) },
    h("option", { value: "" }, t("More columns…")),
    hidden.map((column) =>
      h("option", { value: column.keys.join("."), title: column.about }, columnName(sheet, column)),
    ),
  );
  const add = () => {
    const column = hidden[choice.selectedIndex - 1];
    if (!column) return choice.focus();
    sheet.addColumn(column);
    draft.redraw(pointerTo(sheet.cell(0, column)));
  };
  return h("span", { class: "joined" }, choice, button(t("Add column"), add));
}

/** The first row in view: on the page that was turned to, or else on that of the first fault. */
function firstInView(draft, sheet) {
  const pointer = pointerTo(sheet.path);
  const fault = draft.faults.find((found) => found.pointer.startsWith(`${pointer}/`));
  const faulty = Number(fault?.pointer.slice(pointer.length).match(/\/(\d+)(\/|$)/)?.[1] ?? 0);
  const row = Math.max(Math.min(draft.firstRows.get(pointer) ?? faulty, sheet.length - 1), 0);
  return row - (row % PAGE_ROWS);
}

/** The table for a sheet. `tools` are more buttons, and `importer` takes a pasted table as a file. */
export function grid(draft, sheet, title, { tools, importer } = {}) {
  const top = firstInView(draft, sheet);
  const end = Math.min(top + PAGE_ROWS, sheet.length);
  /** Brings a row into view at the next drawing, and gives the path of its first cell. */
  function firstCell(row) {
    draft.firstRows.set(pointerTo(sheet.path), row);
    return sheet.cell(row, sheet.columns[0]);
  }
  const turn = (text, row) =>
    row >= 0 && row < sheet.length && button(text, () => draft.redraw(pointerTo(firstCell(row))));

  /** Each writes the unit in a cell whose unit follows another cell. */
  const unitNamers = [];

  function cell(row, column) {
    const path = sheet.cell(row, column);
    const write = (value) => {
      draft.edit(path, () => sheet.write(row, column, value));
      explain();
      for (const name of unitNamers) name();
      if (column.kind === "choice" && sheet.follow(column, value)) draft.redraw(pointerTo(path));
    };
    const field = {
      ...column,
      get key() {
        return sheet.unitKey(row, column) ?? column.key;
      },
    };
    const element = control(
      draft,
      path,
      field,
      { "aria-label": t("{}, row {}", columnName(sheet, column), row + 1) },
      write,
    );
    const explain = () => {
      meaning.textContent =
        (column.key === "path" && pathMeaning(element.value)) ||
        `${columnName(sheet, column)}: ${hintOf(column)}`;
    };
    element.addEventListener("focus", explain);
    pasteHandlers.set(element, (text) => paste(draft, sheet, { row, column, text, importer }));
    if (sheet.unitKey(row, column) === undefined) return h("td", { class: column.kind }, element);
    const unit = h("span", { class: "unit" });
    unitNamers.push(() => fill(unit, unitOf(field.key)));
    unitNamers.at(-1)();
    return h("td", { class: "number with-unit" }, element, unit);
  }

  function line(row) {
    const insert = () => draft.reshape(() => sheet.insert(row), firstCell(row));
    const remove = () =>
      draft.reshape(() => sheet.remove(row), firstCell(Math.min(row, sheet.length - 2)));
    const tool = (sign, action, name) =>
      button(sign, action, { class: "icon", "aria-label": name, title: name });
    return h(
      "tr",
      { class: "entry", "data-pointer": sheet.rowPointer?.(row) },
      h("th", { scope: "row" }, String(row + 1)),
      sheet.columns.map((column) => cell(row, column)),
      h(
        "td",
        { class: "tools" },
        tool("+", insert, t("Insert above row {}", row + 1)),
        tool("×", remove, t("Remove row {}", row + 1)),
      ),
    );
  }

  const meaning = h("p", { class: "hint meaning" });
  const append = () => draft.reshape(() => sheet.insert(sheet.length), firstCell(sheet.length));
  const head = h(
    "tr",
    {},
    h("th", { scope: "col" }, "#"),
    sheet.columns.map((column) => heading(sheet, column)),
    h("td", { class: "tools" }),
  );
  return [
    sheet.length > 0 &&
      h(
        "div",
        { class: sheet.length > LONG_ROWS ? "scroller long" : "scroller" },
        h(
          "table",
          { class: "grid", "aria-label": title },
          h("thead", {}, head),
          h(
            "tbody",
            { onkeydown: moveByKey },
            Array.from({ length: end - top }, (_, index) => line(top + index)),
          ),
        ),
      ),
    sheet.length > 0 && sheet.remark && h("p", { class: "notes" }, sheet.remark),
    sheet.length > LONG_ROWS &&
      h(
        "div",
        { class: "actions" },
        h("span", { class: "hint" }, t("Rows {} to {} of {}.", top + 1, end, sheet.length)),
        turn(t("Earlier rows"), top - PAGE_ROWS),
        turn(t("Later rows"), end),
      ),
    h(
      "div",
      { class: "actions" },
      button(t("Add row"), append),
      sheet.length > 0 && columnAdder(draft, sheet, title),
      tools,
    ),
    sheet.length > 0 && h("div", {}, h("p", { class: "hint" }, ADVICE), meaning),
  ];
}
