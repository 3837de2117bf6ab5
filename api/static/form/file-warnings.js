// What was said on reading an upload. A document keeps it in its title block, for its result and report.

import { setAt, valueAt } from "../core/paths.js";

/**
 * The warnings of a `file`, "ground" or "readings", as a document holds them. Those about another
 * log than the one of this `name` are left out.
 */
export function fileWarnings(file, warnings, name) {
  return warnings
    .filter(({ borehole }) => borehole == null || borehole === name)
    .map(({ code, level, message, english }) => ({ file, code, level, message: english ?? message }));
}

function listAt(document, path) {
  const list = valueAt(document, [...path, "title_block", "file_warnings"]);
  return Array.isArray(list) ? list : [];
}

/** Those of a file that the case, or the options, at a path hold. */
export function warningsAt(document, path, file) {
  return listAt(document, path).filter((entry) => entry?.file === file);
}

/** Puts these in place of the earlier ones of that file. */
export function putWarnings(document, path, file, entries = []) {
  const [block, before] = [[...path, "title_block"], listAt(document, path)];
  const all = [...before.filter((entry) => entry?.file !== file), ...entries];
  if (all.length + before.length === 0) return;
  setAt(document, [...block, "file_warnings"], all.length > 0 ? all : undefined);
  if (Object.keys(valueAt(document, block) ?? {}).length === 0) setAt(document, block, undefined);
}
