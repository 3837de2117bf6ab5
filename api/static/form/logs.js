// The logs of a ground file: seeing them, and putting one into a case.

import { readUpload } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { h } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { members, schemaNamed } from "../core/schema.js";
import { amount, choiceOf, counted } from "../core/words.js";
import { isEntered } from "./carried.js";
import { oneOf, preview, readTable, rowsOf } from "./preview.js";

/** The promise of each file's logs, by its id and options. */
const known = new Map();

function keysOf(schema) {
  return members(schemaNamed(schema)).map(({ key }) => key);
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
        keysOf("Sounding")
          .filter((key) => found[key] != null)
          .map((key) => [key, found[key]]),
      ),
      size: counted(found.depth_m.length, "reading"),
    })),
  ];
}

export function logsIn(id, options = {}) {
  const key = JSON.stringify([id, options]);
  if (!known.has(key)) known.set(key, readUpload(operationNamed("ground"), id, options).then(logsOf));
  return known.get(key);
}

function logTable({ layers, sounding, level_m, water_depth_m }) {
  const soil = (row, key) => (key === "soil" && row.soil ? choiceOf(row.soil) : null);
  return [
    h(
      "p",
      {},
      level_m != null && `${t("Ground level: {}.", amount(level_m, "level_m"))} `,
      water_depth_m == null
        ? t("No water table was read.")
        : t("Water table: {} below ground.", amount(water_depth_m, "water_depth_m")),
    ),
    readTable("layers", keysOf(layers ? "Layer" : "Sounding"), layers ?? rowsOf(sounding), soil),
  ];
}

/** The part of a log that a file gives. */
export function logPart({ layers, sounding }) {
  return layers ? { layers } : { sounding };
}

/** A file gives the highest water that it saw, so under drag a lower one must be tried too. */
export function waterPart({ water_depth_m }) {
  return water_depth_m == null ? {} : { water_depth_m, water_may_fall: true };
}

/**
 * Shows a ground file. With `whole`, all of its logs will be used. `beside` is the ground in the
 * form, whose layers may be kept with a sounding, or its sounding with layers. Gives null, or the
 * `file`, its `logs`, the `log` picked, what is `kept`, and the `warnings`.
 */
export async function previewGround(file, { whole = false, beside } = {}) {
  let logs, log, other;
  const keep = h("input", { type: "checkbox" });
  function pick(picked) {
    log = picked;
    other = log.layers ? { sounding: beside?.sounding } : { layers: beside?.layers };
    keep.checked = false;
    const text = log.layers
      ? t("Keep the form's sounding beside these layers")
      : t("Keep the form's layers beside this sounding");
    return [isEntered(other) && h("label", { class: "tick" }, keep, text), logTable(log)];
  }
  function show(result, options) {
    logs = logsOf(result);
    if (logs.length === 0) throw new Error(t("Nothing was found in it."));
    known.set(JSON.stringify([file.id, options]), Promise.resolve(logs));
    const hint = whole ? t("All of them are used. Each pile takes the nearest.") : "";
    return [h("h3", {}, t("What was read")), oneOf(logs, t("Borehole or sounding"), hint, pick)];
  }
  const found = await preview(file, "ground", show);
  if (!found) return null;
  const site = whole || logs.length > 1 || log.level_m != null;
  const place = site ? { borehole: log.name.slice(0, 200), ground_level_m: log.level_m ?? undefined } : {};
  return {
    file: { id: file.id, name: file.name, options: found.options, site, count: logs.length, place },
    logs,
    log,
    kept: keep.checked ? other : {},
    warnings: found.warnings,
  };
}
