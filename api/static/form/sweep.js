// The form for a sweep's paths and their values.

import { button, fill, h } from "../core/dom.js";
import { isObject, pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { keyAt, retyped } from "../core/units.js";
import { unitOf } from "../core/words.js";
import { labelled, pathMeaning, valuesControl } from "./controls.js";

const PATH_HINT = t("Pick one, or type any dotted path. Layers count from 0.");

function axis(draft, first, index) {
  let key = first;
  const name = t("Input {}", index + 1);
  const values = h("div", { class: "field wide" });
  const drawValues = () =>
    fill(
      values,
      h("span", { class: "label" }, t("Values"), unitOf(keyAt(key)) && h("span", { class: "unit" }, ` (${unitOf(keyAt(key))})`)),
      valuesControl(draft, ["vary", key], name),
      h("p", { class: "hint" }, pathMeaning(key)),
    );

  // The paths keep their order, which is the order of the rows.
  function rename({ target }) {
    const wanted = target.value.trim();
    const taken = wanted !== key && Object.hasOwn(draft.document.vary, wanted);
    target.setCustomValidity(taken ? t("This path is varied already.") : "");
    if (taken || wanted === key) return;
    const entries = Object.entries(draft.document.vary).map(([path, list]) =>
      path === key ? [wanted, retyped(list, keyAt(key), keyAt(wanted))] : [path, list],
    );
    key = wanted;
    draft.set(["vary"], Object.fromEntries(entries));
    drawValues();
  }

  const pathBox = (attributes) =>
    h("input", {
      ...attributes,
      type: "text",
      list: "case-paths",
      autocomplete: "off",
      spellcheck: "false",
      value: key,
      "data-pointer": pointerTo(["swept", index]),
      oninput: rename,
    });
  const remove = () => draft.replace(["vary", key], undefined, ["vary"]);
  return h(
    "div",
    { class: "axis" },
    labelled(name, PATH_HINT, pathBox),
    drawValues(),
    button(t("Remove"), remove, { class: "quiet", "aria-label": t("Remove input {}", index + 1) }),
  );
}

export function sweepForm(draft) {
  const keys = isObject(draft.document.vary) ? Object.keys(draft.document.vary) : [];
  const add = () =>
    draft.replace(["vary"], { ...draft.document.vary, "": draft.get(["vary", ""]) ?? [] }, [
      "swept",
      keys.length,
    ]);
  return [
    keys.map((key, index) => axis(draft, key, index)),
    h("div", { class: "actions" }, button(t("Add an input"), add)),
  ];
}
