// The unit in which a key is shown and typed. Documents stay in SI.

import { isObject } from "./paths.js";
import { units } from "./settings.js";

let [suffixes, customary] = [[], []];

export function learnUnits(spec) {
  suffixes = spec["x-units"];
  customary = units === "us" ? spec["x-us-units"] : [];
}

/** The `suffix` of a key, and the SI `unit` that it stands for. */
export function suffixOf(key) {
  return suffixes.find(({ suffix }) => key.endsWith(suffix)) ?? { suffix: "", unit: "" };
}

/** The `unit` that a key is shown in, and its `size` in the SI unit. */
export function conversion(key = "") {
  const { unit } = suffixOf(key);
  const fits = ({ si, endings }) =>
    si === unit && (endings.length === 0 || endings.some((ending) => key.endsWith(ending)));
  return customary.find(fits) ?? { unit, size: 1 };
}

/** The key whose unit the value at a dotted path has. A place in a list has the list's. */
export function keyAt(dotted) {
  return typeof dotted === "string" ? dotted.replace(/(\.\d+)+$/, "") : "";
}

function eachNumber(value, change) {
  if (Array.isArray(value)) return value.map((item) => eachNumber(item, change));
  return typeof value === "number" ? change(value) : value;
}

/** A typed number, or a list of them, as a document holds it. */
export function toSi(key, value) {
  const { size } = conversion(key);
  return size === 1 ? value : eachNumber(value, (n) => Number((n * size).toPrecision(12)));
}

/** The number that was typed. One that began in SI has no short form, and gets six figures. */
export function fromSi(key, value) {
  const { size } = conversion(key);
  if (size === 1) return value;
  return eachNumber(value, (number) => {
    const typed = Number((number / size).toPrecision(9));
    return toSi(key, typed) === Number(number.toPrecision(12)) ? typed : Number((number / size).toPrecision(6));
  });
}

/** Stored numbers, or a range of them, that were typed for one key, as if typed for another. */
export function retyped(value, from, to) {
  if (conversion(from).size === conversion(to).size) return value;
  if (!isObject(value)) return toSi(to, fromSi(from, value));
  return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, retyped(own, from, to)]));
}
