// What is shown of an uploaded load-test sheet, table of columns or table of loads.

import { h } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { counted } from "../core/words.js";
import { oneOf, preview, readTable, rowsOf } from "./preview.js";

function keysOf(rows) {
  return [...new Set(rows.flatMap(Object.keys))];
}

/** Gives null, or the `test` picked, the `count` of tests and the `warnings`. */
export async function previewReadings(file) {
  let test, count;
  function pick(picked) {
    test = picked;
    const rows = rowsOf(test.readings);
    return readTable("readings", keysOf(rows), rows);
  }
  function show({ tests }) {
    count = tests.length;
    if (count === 0) throw new Error(t("Nothing was found in it."));
    const sized = tests.map((one) => ({ ...one, size: counted(one.readings.load_kn.length, "reading") }));
    return [h("h3", {}, t("What was read")), oneOf(sized, t("Test"), "", pick)];
  }
  const found = await preview(file, "readings", show);
  return found && { ...found, test, count };
}

function showColumns({ columns }) {
  return [
    h("h3", {}, t("What was read: {}", counted(columns.length, "row"))),
    readTable("schedule", keysOf(columns), columns),
  ];
}

function showLoads({ sheets }) {
  const whole = ({ columns }) => {
    const held = (key) => columns.find(({ holds }) => holds === key);
    return (held("name") || held("guid")) && held("load_kn")?.unit;
  };
  if (!sheets.some(whole)) throw new Error(t("Say which column names the pile, and which holds its load, in what unit."));
  return h("p", { class: "hint" }, t("The rows are matched to the model when it is run."));
}

/** For a table in the role `columns` or `loads`. Gives null, or the `options` that read it. */
export function previewTable(file, role) {
  return preview(file, role, role === "columns" ? showColumns : showLoads);
}
