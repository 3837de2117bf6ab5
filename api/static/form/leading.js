// Which fields and columns are in view while they are still empty.

import { catalogue } from "../core/catalogue.js";
import { t } from "../core/phrases.js";
import { choiceOf } from "../core/words.js";
import { isEntered } from "./carried.js";

// By the name of an object's schema, in the order shown.
const LEADING = {
  Pile: ["diameter_m", "length_m", "installation", "shape", "modulus_mpa", "head_depth_m"],
  Ground: ["water_depth_m"],
  Design: ["load_kn", "uplift_kn", "settlement_limit_mm", "standard"],
  TitleBlock: ["project", "element", "borehole", "ground_level_m", "date", "calculated_by", "checked_by"],
  Grouting: ["shaft_length_m", "factors"],
  CapacityDocument: ["method", "missing_data"],
  LoadSettlementDocument: ["method", "missing_data"],
  PileGroupDocument: ["method", "missing_data"],
};

// The keys that a choice brings into view beside it.
const FOLLOWING = {
  shape: (shape) => shape === "h" && ["flange_width_m", "flange_thickness_m", "web_thickness_m"],
  standard: (standard) => standard && standard !== "global" && ["variable_load_kn", "variable_share"],
  method: () => false,
};

/** Whether a change of this key changes which fields are in view. */
export function steersForm(key) {
  return Object.hasOwn(FOLLOWING, key);
}

/** The keys that lead the form of an object, which now has `value`. */
export function leadingKeys(field, value) {
  const keys = LEADING[field?.name] ?? [];
  return keys.flatMap((key) => [key, ...(FOLLOWING[key]?.(value?.[key]) || [])]);
}

/** The columns that the method of a case reads from the layers at a path. */
export function layerColumns(draft, path) {
  const { method, grouting } = draft.get(path.slice(0, -2)) ?? {};
  const byMethod = catalogue.methodColumns;
  if (!Object.hasOwn(byMethod, method ?? "")) {
    const blank = draft.task && !isEntered({ layers: draft.get(path) });
    return blank ? ["name", "soil", ...byMethod.fhwa.layer] : [];
  }
  const factors = draft.task && grouting && method === "jgj94" ? ["beta_s", "beta_b"] : [];
  return [...(draft.task ? ["name"] : []), "soil", ...byMethod[method].layer, ...factors];
}

/** Which of a table's columns give the resistance, where it has some that compete. */
export function precedence(draft, path, columns) {
  const method = draft.get([...path.slice(0, -2), "method"]);
  const has = (keys) => columns.some((column) => keys.includes(column.keys[0]));
  const { jgj94, ...others } = catalogue.methodColumns;
  const logged = Object.values(others).flatMap(({ layer }) => layer.filter((key) => key !== "unit_weight_kn_m3"));
  const said = [
    has(["shaft", "base"]) && t("A layer's own curve goes before any method."),
    has(jgj94.layer) &&
      (method
        ? method !== "jgj94" && t("{} takes no resistance from q_sik or q_pk.", choiceOf(String(method)))
        : has(logged) && t("With no method, a layer's q_sik and q_pk go before its strength and its SPT.")),
  ];
  return said.filter(Boolean).join(" ");
}

/** Whether the method of the case that holds the ground at a path reads a sounding. */
export function needsSounding(draft, path) {
  return catalogue.methodColumns[draft.get([...path.slice(0, -1), "method"])]?.sounding === true;
}
