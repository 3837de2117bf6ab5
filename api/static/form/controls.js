// The control for one value, and the labelled field around it.

import { fill, h, newId } from "../core/dom.js";
import { isObject, pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { members } from "../core/schema.js";
import { fromText, toText } from "../core/typed.js";
import { conversion, fromSi, keyAt, suffixOf } from "../core/units.js";
import { choiceOf, given, labelOf, placeOf, unitOf } from "../core/words.js";
import { steersForm } from "./leading.js";

const NUMBER = { kind: "number", node: {} };
const LIST = { kind: "list", node: {} };
// Keys whose values can be picked from a <datalist> of the editor's.
const SUGGESTIONS = new Map([
  ["path", "case-paths"],
  ["output", "summary-keys"],
]);

function choiceText(value) {
  return typeof value === "string" ? choiceOf(value) : given(value);
}

function bound(number, key) {
  const shown = fromSi(key, number);
  const rounded = shown === number ? number : Number(shown.toPrecision(4));
  return Math.abs(rounded) < 1e4
    ? String(rounded)
    : rounded.toLocaleString("en").replaceAll(",", "\u202f");
}

/** The range of a field, in the unit that it is typed in. */
function rangeOf(field) {
  const { minimum, exclusiveMinimum, maximum } = (field.item ?? field).node;
  const low = minimum ?? exclusiveMinimum;
  if (low === undefined || maximum === undefined) return "";
  const ends = [bound(low, field.key), bound(maximum, field.key)];
  return minimum === undefined ? t("Above {} to {}.", ...ends) : t("From {} to {}.", ...ends);
}

/** What a field means, and what it takes. */
export function hintOf(field) {
  const { maximum, alternative } = (field.item ?? field).node;
  const inSi = conversion(field.key).size !== 1 && /\s\d/.test(field.about);
  const range = maximum < 1e6 && rangeOf(field);
  const parts = members({ node: alternative })
    .filter((part) => part.required)
    .map((part) => `"${part.key}": …`);
  return [
    field.about,
    inSi && t("(The figures in this note are in {}.)", suffixOf(field.key).unit),
    range,
    field.kind === "list" &&
      (field.item.kind === "choice"
        ? t("Any of {}.", field.item.choices.join(", "))
        : t("Put a space between values.")),
    field.kind === "json" && t("Written as JSON."),
    alternative && t("Or {}.", `{${parts.join(", ")}}`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** A dotted path in the form's words, which count from 1 where a path counts from 0. */
export function pathMeaning(dotted) {
  const [place, unit] = [placeOf(dotted.split(".")), unitOf(keyAt(dotted))];
  return dotted && (unit ? t("This is {}, in {}.", place, unit) : t("This is {}.", place));
}

function select(field, value, write) {
  // A spelling that the list lacks, such as a soil's Chinese name, stays on offer as it is.
  const foreign = value != null && !field.choices.includes(value);
  const values = [undefined, ...field.choices, ...(foreign ? [value] : [])];
  const unset = field.key === "method" ? t("Chosen by each layer's data") : "";
  const blank = field.default == null ? unset : t("{} (default)", choiceText(field.default));
  const texts = [
    blank,
    ...field.choices.map(choiceText),
    ...(foreign ? [toText(field, value)] : []),
  ];
  const element = h(
    "select",
    { onchange: () => write(values[element.selectedIndex]) },
    texts.map((text, index) => h("option", { value: toText(field, values[index]) }, text)),
  );
  element.selectedIndex = Math.max(values.indexOf(value), 0);
  return element;
}

function textBox(field, value, write) {
  const element = h("input", {
    type: "text",
    class: field.kind,
    autocomplete: "off",
    spellcheck: "false",
    // A phone's decimal keypad has no minus sign.
    inputmode:
      field.kind === "number" &&
      (field.node.minimum ?? field.node.exclusiveMinimum) >= 0 &&
      "decimal",
    placeholder: toText(field, field.default) || null,
    "data-numeric": (field.item?.kind ?? "number") === "number" && "true",
    list: SUGGESTIONS.get(field.key),
    oninput: () => write(fromText(field, element.value)),
    onchange: () => (element.value = toText(field, fromText(field, element.value))),
  });
  element.value = toText(field, value);
  return element;
}

/** The control for the value at a path. `write` is given each new value. */
export function control(draft, path, field, attributes, write = (value) => draft.set(path, value)) {
  const element = (field.kind === "choice" ? select : textBox)(field, draft.get(path), write);
  const all = {
    "data-pointer": pointerTo(path),
    "aria-required": field.required && "true",
    ...attributes,
  };
  for (const [name, value] of Object.entries(all)) if (value) element.setAttribute(name, value);
  return element;
}

/** A label over the control that `build` makes from the attributes that tie the two. */
export function labelled(label, hint, build, { unit, wide } = {}) {
  const id = newId();
  return h(
    "div",
    { class: wide ? "field wide" : "field" },
    h("label", { for: id }, label, unit && h("span", { class: "unit" }, ` (${unit})`)),
    build({ id, "aria-describedby": hint && `${id}-hint` }),
    hint && h("p", { class: "hint", id: `${id}-hint` }, hint),
  );
}

/** A list of values, or a range of them. */
export function valuesControl(draft, path, name, attributes = {}) {
  const box = h("div", { class: "values", "data-pointer": pointerTo(path) });
  const other = {};
  const unitKey = keyAt(path.at(-1));
  // A sweep's path lives only as long as it has a value.
  const none = path.at(-2) === "vary" ? [] : undefined;
  const switchForm = () => {
    other[isObject(draft.get(path)) ? "range" : "list"] = draft.get(path);
    draft.set(path, form.value === "range" ? (other.range ?? {}) : (other.list ?? none));
    draw();
    form.focus();
  };
  const form = h(
    "select",
    { "aria-label": t("{}: list or range", name), onchange: switchForm },
    h("option", { value: "list" }, t("List")),
    h("option", { value: "range" }, t("Range")),
  );
  const step = (key, index) =>
    control(draft, [...path, key], { ...NUMBER, key: unitKey }, {
      ...(index ? {} : attributes),
      "aria-label": `${name}: ${t(key)}`,
      placeholder: t(key),
    });
  const write = (value) => draft.set(path, value ?? none);
  function draw() {
    form.value = isObject(draft.get(path)) ? "range" : "list";
    fill(
      box,
      form,
      form.value === "range"
        ? [
            step("from", 0),
            h("span", {}, t("to")),
            step("to", 1),
            h("span", {}, t("by")),
            step("step", 2),
          ]
        : control(
            draft,
            path,
            { ...LIST, key: unitKey },
            { ...attributes, "aria-label": t("{}: values", name), placeholder: t("with spaces between") },
            write,
          ),
    );
  }
  draw();
  return box;
}

/** For the fields whose description in the spec would mislead on the page. */
function ownHint(path) {
  const modulus = (mpa) => `${bound(mpa, "modulus_mpa")} ${unitOf("modulus_mpa")}`;
  switch (path.at(-1) === "method" ? "method" : path.slice(-2).join(".")) {
    case "method":
      return t("The form shows what it reads.");
    case "ground.water_depth_m":
      return t("Negative above ground. For dry ground, give a depth below the toe.");
    case "pile.strength_mpa":
      return t("Used as typed: for C30 concrete it is {}, about half of its grade or f′c. Or leave it out, and give the concrete's grade or the modulus.", `${bound(15.9, "strength_mpa")} ${unitOf("strength_mpa")}`);
    case "pile.modulus_mpa":
      return t("Concrete has about {}, and steel {}.", modulus(30_000), modulus(200_000));
    default:
      return null;
  }
}

/** The labelled field for a member of the object at a path. */
export function fieldOf(draft, parent, field) {
  const path = [...parent, field.key];
  const write = (value) =>
    field.kind === "choice" && steersForm(field.key)
      ? draft.replace(path, value)
      : draft.set(path, value);
  const build = (attributes) =>
    field.kind === "values"
      ? valuesControl(draft, path, labelOf(path), attributes)
      : control(draft, path, field, { ...attributes, title: !field.about && field.english }, write);
  const wide =
    ["list", "values", "json"].includes(field.kind) ||
    field.key === "name" ||
    field.english.length > 95;
  const hint = ownHint(path) ?? hintOf(field);
  return labelled(labelOf(path), hint, build, { unit: unitOf(field.key), wide });
}
