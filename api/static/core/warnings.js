// A result's warnings and its notes, shown apart. Only warnings are amber.

import { bullets, h, notice } from "./dom.js";
import { t } from "./phrases.js";
import { counted } from "./words.js";

const IN_VIEW = 8;

/** An entry that was stored without a level is a warning. */
export function byLevel(entries = []) {
  return {
    warnings: entries.filter(({ level }) => level !== "note"),
    notes: entries.filter(({ level }) => level === "note"),
  };
}

function listed(entries, noun) {
  const lines = entries.map(({ message, rows }) => [
    rows && h("strong", {}, `${counted(rows, "row")}: `),
    message,
  ]);
  const rest = lines.slice(IN_VIEW);
  return [
    h("strong", {}, counted(lines.length, noun)),
    bullets(lines.slice(0, IN_VIEW)),
    rest.length > 0 && h("details", {}, h("summary", {}, t("{} more", rest.length)), bullets(rest)),
  ];
}

export function warningList(entries) {
  const { warnings, notes } = byLevel(entries);
  return [
    warnings.length > 0 && notice("caution", listed(warnings, "warning")),
    notes.length > 0 && h("div", { class: "notes" }, listed(notes, "note")),
  ];
}
