// Between what a user types and a document's values. Text that is not clearly a number stays
// text, so that the service refuses it at its field, and nothing is guessed.

import { t } from "./phrases.js";
import { fromSi, toSi } from "./units.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const THOUSANDS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const DECIMAL_COMMA = /^[-+]?\d+,\d+$/;
const SHORT_PAIR = /^[-+]?(\d{1,3},\d{1,3}|0,\d+|\d+,\d)$/;
const LITERALS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

function narrow(text) {
  return text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replaceAll("−", "-")
    .trim();
}

function plainNumber(text) {
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** 6,5 is 6.5. 1,200 could be either 1.2 or 1200, and stays text. */
export function readNumber(typed) {
  const text = narrow(typed);
  const number = plainNumber(
    DECIMAL_COMMA.test(text) && !THOUSANDS.test(text) ? text.replace(",", ".") : text,
  );
  return typeof number === "number" ? number : typed.trim();
}

/** Items part at spaces, semicolons and commas, but for a comma that may stand inside a number. */
function readList(typed) {
  const items = narrow(typed)
    .split(/\s*,(?:\s+|$)|[\s;]+/)
    .filter(Boolean);
  const joined = items.length === 1 && !THOUSANDS.test(items[0]) && !SHORT_PAIR.test(items[0]);
  return (joined ? items[0].split(",") : items).map((item) =>
    LITERALS.has(item) ? LITERALS.get(item) : plainNumber(item),
  );
}

/** JSON.parse, which also refuses what it would otherwise alter in silence. */
export function readJson(text) {
  let keys = 0;
  const value = JSON.parse(text, (key, inner) => {
    if (inner === Infinity || inner === -Infinity)
      throw new SyntaxError(t("The number at {} is too large.", JSON.stringify(key)));
    if (typeof inner === "object" && inner !== null && !Array.isArray(inner))
      keys += Object.keys(inner).length;
    return inner;
  });
  const written = (text.match(/"(?:[^"\\]|\\.)*"\s*:?/g) ?? []).filter((token) =>
    token.endsWith(":"),
  );
  if (written.length > keys)
    throw new SyntaxError(t("A key stands twice in one object. Remove one of the two."));
  return value;
}

function readChoice(text, choices) {
  const name = text.toLowerCase().replace(/[\s-]+/g, "_");
  const meant = { yes: "true", no: "false" }[name];
  return choices.find((choice) => String(choice) === name || String(choice) === meant) ?? text;
}

/** The value of a field's text; undefined where it is empty. */
export function fromText(field, typed) {
  const text = typed.trim();
  if (text === "") return undefined;
  if (field.kind === "string") return typed;
  if (field.kind === "choice") return readChoice(text, field.choices);
  if (field.kind === "json" || /^[[{]/.test(text)) {
    try {
      // A list in brackets is still typed in the unit beside its field.
      return field.kind === "json" ? readJson(text) : toSi(field.key, readJson(text));
    } catch {
      return text;
    }
  }
  return toSi(field.key, field.kind === "number" ? readNumber(text) : readList(text));
}

/** The text from which `fromText` gives the value back. */
export function toText(field, stored) {
  // JSON is the document's own, and so is in SI.
  const value = field.kind === "json" ? stored : fromSi(field.key, stored);
  if (value === undefined || value === null) return "";
  if (typeof value !== "object") return String(value);
  const json = JSON.stringify(value);
  if (!Array.isArray(value) || field.kind === "json") return json;
  const plain = value.map(String).join(", ");
  return JSON.stringify(readList(plain)) === JSON.stringify(value) ? plain : json;
}
