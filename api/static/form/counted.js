// A line that names each optional part of a case, so that none changes the answer out of sight.

import { button, h, notice } from "../core/dom.js";
import { isObject, pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { labelOf } from "../core/words.js";
import { groutingName } from "./grouting.js";

const OF_LOG = [["ground", "sounding"]];
const OF_CASE = [
  ["ground", "settlement"],
  ["ground", "surcharge_kpa"],
  ["grouting"],
  ["ramming"],
  ["toe"],
  ["no_friction"],
  ["criterion"],
  ["uplift"],
  ["factor_of_safety"],
];
// These go before the method, and stand at the far end of a wide table.
const OF_LAYERS = [
  "shaft",
  "base",
  "adhesion_factor",
  "friction_factor",
  "liquefaction_factor",
  "drag_factor",
  "tension_factor",
];
const OF_OPERATION = [
  "grouting_options",
  "soils",
  "borehole",
  "ground_level_m",
  "level_offset_m",
  "default_load_kn",
  "factor_of_safety",
];

/** Where a document holds its one case; for a list of cases, that at `index`. */
export function casePath(document, index = 0) {
  if (isObject(document.options)) return ["options", "case"];
  if (Array.isArray(document.cases)) return ["cases", Math.min(index, document.cases.length - 1)];
  return isObject(document.case) ? ["case"] : [];
}

/** A link to each of these parts that the draft has. */
function linksTo(draft, paths) {
  const link = (path) => {
    const kind = path.at(-1) === "grouting" ? ` (${groutingName(draft.get(path))})` : "";
    return button(labelOf(path) + kind, () => draft.show(pointerTo(path)), { class: "link" });
  };
  return paths.filter((path) => draft.get(path) != null).map(link);
}

function inCase(draft, paths) {
  return paths.map((keys) => [...casePath(draft.document, draft.caseIndex), ...keys]);
}

export function alsoCounted(draft) {
  const layers = draft.get(inCase(draft, [["ground", "layers"]])[0]);
  const first = (key) => (Array.isArray(layers) ? layers.findIndex((layer) => layer?.[key] != null) : -1);
  const links = linksTo(draft, [
    ...inCase(draft, [...OF_LOG, ...OF_LAYERS.map((key) => ["ground", "layers", first(key), key]), ...OF_CASE]),
    ...OF_OPERATION.map((key) => ["options", key]),
  ]);
  return links.length > 0 && [h("span", {}, t("Also counted:")), links];
}

/** For a form that has taken a new log: what it still has that was entered for the earlier one. */
export function stillCounted(draft) {
  const links = linksTo(draft, inCase(draft, OF_CASE));
  const words = h("span", {}, t("These stay in the form, and count on the new ground too:"));
  return links.length > 0 && notice("caution", h("div", { class: "actions" }, words, links));
}
