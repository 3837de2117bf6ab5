// The dialog that shows what the service read from a ground file, before any of it is used.

import { get, runOperation } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { ask, button, fill, h, notice, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { members, schemaNamed } from "../core/schema.js";
import { suffixOf } from "../core/units.js";
import { wordedWarnings, warningList } from "../core/warnings.js";
import { amount, choiceOf, counted, given, labelOf, unitOf } from "../core/words.js";
import { table } from "../views/tables.js";
import { labelled } from "./controls.js";

const PLACES = ["borehole", "top_m", "bottom_m", "water_depth_m", "x_m", "y_m"];

function layerKeys() {
  return members(schemaNamed("Layer"))
    .filter(({ kind }) => kind !== "object")
    .map(({ key }) => key);
}

/** The boreholes and the soundings of a result, as one list. */
function logsOf({ boreholes, soundings = [], interpreted_soundings = [] }) {
  return [
    ...boreholes.map((hole) => ({ ...hole, size: counted(hole.layers.length, "layer") })),
    ...soundings.map((found, place) => ({
      name: found.name,
      level_m: found.level_m,
      water_depth_m: interpreted_soundings[place]?.water_depth_m,
      sounding: Object.fromEntries(
        members(schemaNamed("Sounding"))
          .filter(({ key }) => found[key] != null)
          .map(({ key }) => [key, found[key]]),
      ),
      size: counted(found.depth_m.length, "reading"),
    })),
  ];
}

function logTable({ layers, sounding, level_m, water_depth_m }) {
  const keys = layers ? layerKeys() : Object.keys(sounding).filter((key) => sounding[key].length);
  const rows =
    layers ??
    sounding.depth_m.map((_, row) => Object.fromEntries(keys.map((key) => [key, sounding[key][row]])));
  const column = (key) => ({
    label: labelOf(["layers", key]),
    unit: unitOf(key),
    numeric: rows.some((row) => typeof row[key] === "number"),
    cell: (row) => (key === "soil" && row.soil ? choiceOf(row.soil) : given(row[key], key)),
  });
  const used = keys.filter((key) => rows.some((row) => row[key] != null));
  return [
    h(
      "p",
      {},
      level_m != null && `${t("Ground level: {}.", amount(level_m, "level_m"))} `,
      water_depth_m == null
        ? t("No water table was read.")
        : t("Water table: {} below ground.", amount(water_depth_m, "water_depth_m")),
    ),
    table(t("What was read"), used.map(column), rows),
  ];
}

function textField(label, value, write, hint = "") {
  const oninput = ({ target }) => write(target.value.trim());
  return labelled(label, hint, (tie) => h("input", { ...tie, type: "text", value, oninput }));
}

/** One line of `entries`: a column of the file, the key that it holds, and its unit. */
function mappingLine(entry, index) {
  const onchange = ({ target }) => (entry.key = target.value);
  const option = (key) =>
    h("option", { value: key }, key === "ignore" ? t("Leave it out") : labelOf(["layers", key]));
  const keys = ["ignore", ...layerKeys(), ...PLACES];
  const choice = (tie) => Object.assign(h("select", { ...tie, onchange }, keys.map(option)), { value: entry.key });
  return h(
    "div",
    { class: "actions level" },
    textField(t("Column {}", index + 1), entry.column, (text) => (entry.column = text)),
    labelled(t("Column {} holds", index + 1), "", choice),
    textField(t("Unit of column {}", index + 1), entry.unit, (text) => (entry.unit = text)),
  );
}

/** The heading that stands for a key. The service asks for a unit that is needed and not given. */
function headingOf({ key, unit }) {
  const name = key.slice(0, key.length - suffixOf(key).suffix.length);
  return unit && key !== "ignore" ? `${name} (${unit})` : name;
}

/** Asks which of several columns for one quantity applies. `choose` takes the letters of the others. */
function rivalChoice({ columns }, choose) {
  const letters = Object.keys(columns);
  const offer = (letter) =>
    button(`${letter}: ${columns[letter]}`, () => choose(letters.filter((other) => other !== letter)));
  return notice(
    "caution",
    h(
      "div",
      { class: "actions" },
      h("strong", {}, t("Which of these columns applies?")),
      letters.map(offer),
      button(t("None of them"), () => choose(letters)),
    ),
  );
}

/** The fields for how to read the file. `read` is given the options that they set. */
function optionsPanel(first, read) {
  const [entries, options] = [[], { ...first }];
  const lines = h("div", { class: "stack" });
  const add = () => {
    entries.push({ column: "", key: "ignore", unit: "" });
    lines.append(mappingLine(entries.at(-1), entries.length - 1));
  };
  const again = () => {
    const named = entries.filter(({ column }) => column).map((one) => [one.column, headingOf(one)]);
    read({ ...options, columns: { ...first.columns, ...Object.fromEntries(named) } });
  };
  const option = (key) => textField(labelOf(key), options[key], (text) => (options[key] = text));
  add();
  return h(
    "details",
    { class: "more" },
    h("summary", {}, t("Say which column is which")),
    h(
      "div",
      { class: "stack" },
      h("p", { class: "hint" }, t("Name a column by its letter or its heading. Units are as in m, ft, kPa or psf.")),
      lines,
      h("div", { class: "actions level" }, option("sheet"), option("encoding")),
      h("div", { class: "actions" }, button(t("Another column"), add), button(t("Read it again"), again)),
    ),
  );
}

/**
 * Shows an upload, which has an `id` and a `name`, and may have `options`. With `whole`, all of its
 * logs will be used. Gives null, or the `file`, the `log` picked and the `warnings`.
 */
export async function previewGround(file, { whole = false } = {}) {
  const body = h("div", { class: "stack" });
  const ignored = {};
  let [outcome, latest, typed] = [null, null, file.options ?? {}];
  const panel = optionsPanel(typed, (options) => {
    typed = options;
    read();
  });
  const ignore = (letters) => {
    for (const letter of letters) ignored[letter] = "ignore";
    read();
  };
  const settle = (found) => {
    outcome = found;
    body.closest("dialog").querySelector("button.primary").disabled = !found;
  };

  function show(logs, options, warnings) {
    const site = logs.length > 1 || logs[0].level_m != null;
    const place = h("div", { class: "stack" });
    const rivals = warnings.filter(({ columns }) => columns);
    const pick = (index) => {
      const found = { file: { ...file, options, site, count: logs.length }, log: logs[index] };
      settle(rivals.length === 0 ? { ...found, warnings } : null);
      fill(place, logTable(logs[index]));
    };
    const choice = (tie) =>
      h(
        "select",
        { ...tie, onchange: ({ target }) => pick(target.selectedIndex) },
        logs.map(({ name, size }) => h("option", {}, `${name} (${size})`)),
      );
    const hint = whole ? t("All of them are used. Each pile takes the nearest.") : "";
    fill(
      body,
      rivals.map((warning) => rivalChoice(warning, ignore)),
      logs.length > 1 && labelled(t("Borehole or sounding"), hint, choice),
      place,
      warningList(warnings.filter((warning) => !rivals.includes(warning))),
    );
    pick(0);
  }

  async function read() {
    const all = Object.entries({ ...typed, columns: { ...ignored, ...typed.columns } });
    const options = Object.fromEntries(all.filter(([, value]) => value && Object.keys(value).length));
    latest = options;
    settle(null);
    fill(body, notice("info", t("Reading {}…", file.name)));
    try {
      const job = await runOperation(operationNamed("ground"), file.id, options);
      const result = job.result ?? (await get(job.links.result));
      const warnings = await wordedWarnings(job, result);
      if (options !== latest || !body.isConnected) return;
      const logs = logsOf(result);
      if (logs.length > 0) show(logs, options, warnings);
      else fill(body, notice("fail", t("Nothing was found in it.")), warningList(warnings));
    } catch (error) {
      if (options !== latest) return;
      fill(body, problemNotice(error));
      panel.open = true;
    }
  }

  const answer = ask(t("What was read from {}", file.name), [body, panel], [t("Use this")], "wide");
  read();
  return (await answer) ? outcome : null;
}
