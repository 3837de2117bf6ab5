// Cells copied from a spreadsheet, put into a table.

import { notice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { fromText, readNumber } from "../core/typed.js";
import { counted } from "../core/words.js";
import { columnName } from "./sheets.js";

const MOST_ROWS = 10_000;

/** Rows of tab-separated cells. A spreadsheet quotes a cell that holds a tab or a line break. */
export function cellsOf(text) {
  const rows = [[]];
  const cells = text
    .replace(/\r\n?/g, "\n")
    .replace(/\n*$/, "\n")
    .matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g);
  for (const [, quoted, bare, end] of cells) {
    rows.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

function isFigure(cell) {
  return typeof readNumber(cell) === "number";
}

function squeezed(text) {
  return text
    .normalize("NFKC")
    .replace(/[\s()[\]._]/g, "")
    .toLowerCase();
}

/** The column whose label with its unit, or else whose key, is this heading. A key is in SI. */
function columnHeaded(sheet, heading) {
  const headed = (name) => sheet.all.find((column) => squeezed(name(column)) === squeezed(heading));
  const keyed = headed((column) => column.keys.join(""));
  return headed((column) => columnName(sheet, column)) ?? (keyed && { ...keyed, key: "" });
}

function hasHeadings([first, ...rest]) {
  const worded = first.some((cell) => /^\s*\p{L}/u.test(cell));
  return worded && !first.some(isFigure) && rest.some((row) => row.some(isFigure));
}

/**
 * Cells without headings go in from the cell at `row` and `column`. A table with headings takes
 * the place of the whole; `importer` reads one whose headings are not the page's own.
 */
export function paste(draft, sheet, { row, column, text, importer }) {
  const rows = cellsOf(text);
  const here = sheet.cell(row, column);
  const refuse = (why) =>
    draft.tell(sheet.path, notice("fail", t("Nothing was pasted. {}", why)), here);
  const width = rows.reduce(
    (widest, cells) => Math.max(widest, cells.findLastIndex((cell) => cell.trim()) + 1),
    1,
  );
  if (rows.length > MOST_ROWS) return refuse(t("It has more than {}.", counted(MOST_ROWS, "row")));

  const put = (body, columns, top) =>
    body.forEach((cells, offset) =>
      columns.forEach((target, index) => {
        const key = sheet.unitKey(top + offset, target) ?? target.key;
        sheet.write(top + offset, target, fromText({ ...target, key }, cells[index] ?? ""));
      }),
    );
  const done = (message, focus) => draft.tell(sheet.path, notice("info", message), focus);

  if (!hasHeadings(rows)) {
    const columns = sheet.columns.slice(sheet.columns.indexOf(column)).slice(0, width);
    if (columns.length < width) {
      return refuse(
        t("It has {} columns, and the table has {} from this cell on. ", width, columns.length) +
          t("Start further left, add columns, or copy the headings too."),
      );
    }
    draft.reshape(() => {
      for (let added = sheet.length; added < row + rows.length; added++) sheet.insert(added);
      put(rows, columns, row);
    });
    const below = sheet.length - row - rows.length;
    const said = [
      t("Pasted {} of {}.", counted(rows.length, "row"), counted(width, "column")),
      t("The other cells are as they were."),
      below > 0 && t("So is the rest of the table: {} below.", counted(below, "row")),
    ];
    return done(said.filter(Boolean).join(" "), here);
  }

  const headings = Array.from({ length: width }, (_, index) => rows[0][index] ?? "");
  const columns = headings.map((heading) => columnHeaded(sheet, heading));
  const odd = columns.findIndex(
    (found, index) => !found || columns.findIndex((other) => other?.keys === found.keys) < index,
  );
  if (odd >= 0 && importer) return importer(new File([text], "pasted.tsv"));
  if (odd >= 0) {
    const examples = sheet.columns.map((column) => columnName(sheet, column)).join(", ");
    return refuse(t("The heading {} is unknown or repeated. Use these: {}.", `"${headings[odd]}"`, examples));
  }
  const body = rows.slice(1).filter((cells) => cells.some((cell) => cell.trim()));
  draft.reshape(() => {
    sheet.clear();
    draft.firstRows.clear();
    body.forEach((_, index) => sheet.insert(index));
    put(body, columns, 0);
  });
  return done(
    t("The {} took the place of the table.", counted(body.length, "pasted row")),
    sheet.cell(0, columns[0]),
  );
}
