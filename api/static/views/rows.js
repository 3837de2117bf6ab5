// A batch's rows, a page at a time, also while it runs. They count from 1, as the report's cases do.

import { get } from "../core/api.js";
import { catalogue } from "../core/catalogue.js";
import { button, fill, h, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { wording } from "../core/settings.js";
import { byLevel } from "../core/warnings.js";
import { choiceOf, counted, figure, labelOf, placeOf, sentence, unitOf } from "../core/words.js";
import { table } from "./tables.js";

const PAGE_ROWS = 25;
/** More inputs than this would push the results out of view, so they follow them. */
const FEW_INPUTS = 4;
const VERDICT = ["verdict", "utilisation", "governing_check"];
const PRICED = ["grouting_option", "concrete_m3", "cost"];

function keysOf(objects) {
  return [...new Set(objects.flatMap((object) => Object.keys(object ?? {})))];
}

function warningsCell(entries) {
  const { warnings, notes } = byLevel(entries ?? []);
  const folded = (some, noun) =>
    some.length > 0 &&
    h(
      "details",
      { class: `row-${noun}s` },
      h("summary", {}, counted(some.length, noun)),
      some.map(({ message }) => h("p", { class: "remark" }, message)),
    );
  return entries?.length ? h("div", {}, folded(warnings, "warning"), folded(notes, "note")) : "";
}

/** A dotted path in few words. A section's name is left out where its key's label says enough. */
function inputLabel(key) {
  if (/^pile\.\w+$/.test(key)) return labelOf(key.split("."));
  return placeOf(key.replace(/^ground\.(?=layers)/, "").split(".")).replaceAll(" ›", "");
}

/** A column for each value that the rows of a batch set by its dotted path. */
function inputColumns(rows) {
  return keysOf(rows.map((row) => row.inputs)).map((key) => ({
    key,
    label: inputLabel(key),
    unit: unitOf(key),
    numeric: rows.some((row) => typeof row.inputs[key] === "number"),
    cell: (row) => row.text.inputs[key],
  }));
}

function remarks({ text: { error, warnings } }) {
  const faults = error?.errors.map(({ pointer, detail }) => `${pointer} ${detail}`).join(" ");
  return error
    ? h("div", { class: "fault remark" }, faults || error.detail)
    : warningsCell(warnings);
}

/** A column for each key of the rows' `summary` or `design`. */
function figureColumns(job, rows, part) {
  const spelt = (value, key) =>
    VERDICT.includes(key) && value ? sentence(value) : value;
  return keysOf(rows.map((row) => row[part]))
    .map((key) => ({
      key,
      label: labelOf([part, key], job.analysis),
      unit: unitOf(key),
      numeric: rows.some((row) => typeof row[part]?.[key] === "number"),
      cell: (row) => spelt(row.text[part][key], key),
    }))
    .filter((column) => rows.some((row) => column.cell(row) != null));
}

/** The verdict comes first, and then the figures that the analysis's view names. */
function columnsOf(job, rows) {
  const link = ({ index, error }) =>
    h(error ? "span" : "a", { href: !error && `#/jobs/${job.id}/rows/${index}` }, String(index + 1));
  const inputs = inputColumns(rows);
  const summary = figureColumns(job, rows, "summary");
  const among = (keys) => keys.flatMap((key) => summary.filter((column) => column.key === key));
  const verdict = among(VERDICT);
  const main = among([...new Set(rows.flatMap((row) => catalogue.rowFigures[row.analysis] ?? []))]);
  // A search's own utilisations would only blur the verdict, which decides.
  const design = figureColumns(job, rows, "design").filter(({ key }) =>
    verdict.length > 0 ? PRICED.includes(key) : !inputs.some((input) => input.key.endsWith(key)),
  );
  return [
    { label: t("Case"), cell: link },
    inputs.length === 0 && { label: t("Name"), cell: (row) => row.name },
    !job.analysis && { label: t("Analysis"), cell: (row) => row.analysis && choiceOf(row.analysis) },
    inputs.length <= FEW_INPUTS && inputs,
    verdict,
    { label: t("Remarks"), cell: remarks },
    design,
    main,
    summary.filter((column) => !verdict.includes(column) && !main.includes(column)),
    inputs.length > FEW_INPUTS && inputs,
  ]
    .flat()
    .filter(Boolean);
}

/** The `element`, and `refresh`, which takes in the rows that have come since. */
export async function batchRows(job) {
  const body = h("div", { class: "stack" });
  const place = h("span", { class: "hint", role: "status" });
  let [offset, count, following] = [0, -1, null];
  const earlier = [];

  async function load(start) {
    const found = await get(`${job.links.rows}?offset=${start}&limit=${PAGE_ROWS}&${wording}`);
    const { rows } = found;
    if (start !== offset || rows.length !== count) {
      fill(
        body,
        rows.length > 0
          ? table(t("Rows"), columnsOf(job, rows), rows, (row) => row.summary?.verdict)
          : h("p", { class: "hint" }, t("No row here is done.")),
      );
    }
    [offset, count] = [start, rows.length];
    following = found.next && count === PAGE_ROWS ? rows.at(-1).index + 1 : null;
    place.textContent = count
      ? t("{} to {} of {}", figure(rows[0].index + 1), figure(rows.at(-1).index + 1), counted(found.total, "row"))
      : "";
    previous.disabled = earlier.length === 0;
    next.disabled = following === null;
  }

  const turn = (start) =>
    load(start).catch((error) => {
      count = -1;
      fill(body, problemNotice(error));
    });
  const previous = button(t("Previous"), () => earlier.length > 0 && turn(earlier.pop()));
  const next = button(t("Next"), () => {
    if (earlier.at(-1) !== offset) earlier.push(offset);
    turn(following);
  });
  await load(0);
  return {
    element: h(
      "section",
      { class: "section" },
      h("h2", {}, t("Rows")),
      body,
      h("div", { class: "actions" }, previous, next, place),
    ),
    refresh: () => count < PAGE_ROWS && load(offset),
  };
}
