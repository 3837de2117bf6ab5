// The ground that this tab's tasks share: a case's `ground`, and the file that it came from.

import { recall, remember } from "../core/memory.js";
import { isObject, setAt, valueAt } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { putWarnings, warningsAt } from "./file-warnings.js";

const GROUND_FILE = ["files", "ground"];
const FILE_OPTIONS = ["options", "ground_file"];

/**
 * `ground` is as in a case, and `warnings` are those of reading its log. A `file` has its `id`, `name` and `options`, and is a `site` if it has
 * levels or several logs. Of the log that was taken from it, it has the text (`taken`), the `water`,
 * and the `place` for a title block.
 */
export function carried() {
  return recall("ground") ?? {};
}

export function carry(changes) {
  remember("ground", changes && { ...carried(), ...changes });
}

/** Whether a ground holds more than the empty row with which a task starts. */
export function isEntered(ground) {
  const filled = (layer) => Object.keys(layer ?? {}).length > 0;
  return Boolean(ground?.sounding || (Array.isArray(ground?.layers) && ground.layers.some(filled)));
}

/** A value as text, whatever the order of its keys. */
function canonical(value) {
  const sorted = (object) => Object.entries(object).sort(([one], [other]) => (one < other ? -1 : 1));
  return JSON.stringify(value, (_, own) => (isObject(own) ? Object.fromEntries(sorted(own)) : own));
}

/** A ground's log, as text that shows whether it has since been edited. */
export function logText(ground) {
  return canonical([ground?.layers, ground?.sounding]);
}

/** What a ground says besides its log and its water, such as that it settles. */
export function besidesLog(ground) {
  const { layers, sounding, water_depth_m, water_may_fall, ...rest } = isObject(ground) ? ground : {};
  return rest;
}

export function waterOf(ground) {
  const { water_depth_m, water_may_fall } = ground ?? {};
  return water_depth_m == null ? {} : { water_depth_m, water_may_fall };
}

/** Whether a task on the whole site takes the carried file, and not one log that was edited. */
export function fileStands() {
  const { ground, file } = carried();
  return Boolean(file?.site && (file.taken === logText(ground) || !isEntered(ground)));
}

/** Sets an operation on a file of some role, with the options for reading it; or on none. */
export function useFile(document, role, file) {
  const { id, options = {} } = file ?? {};
  setAt(document, ["files", role], id);
  setAt(document, ["options", `${role}_file`], Object.keys(options).length ? options : undefined);
}

/** Gives the report of the case at a path its log's name and level, in place of another log's. */
export function nameLog(document, path, { borehole, ground_level_m } = {}) {
  const block = [...path, "title_block"];
  setAt(document, [...block, "borehole"], borehole);
  setAt(document, [...block, "ground_level_m"], ground_level_m);
  if (canonical(valueAt(document, block)) === "{}") setAt(document, block, undefined);
}

/** Puts the carried ground into the case at a path. */
export function putGround(document, path, operation) {
  const { ground, file, warnings } = carried();
  const place = [...path, "ground"];
  // An operation that takes the file reads it again, and gives its warnings itself.
  const logged = isEntered(ground) && !(operation && fileStands());
  putWarnings(document, operation ? ["options"] : path, "ground", logged ? warnings : []);
  if (!operation) {
    const next = isEntered(ground) ? ground : { ...ground, layers: [{}] };
    if (logText(valueAt(document, place)) !== logText(next)) {
      nameLog(document, path, file?.taken === logText(next) ? file.place : {});
    }
    return setAt(document, place, next);
  }
  useFile(document, "ground", fileStands() ? file : null);
  if (!fileStands()) return setAt(document, place, ground);
  const typed = ground?.water_may_fall && ground.water_depth_m === file.water ? {} : waterOf(ground);
  setAt(document, place, { ...besidesLog(ground), ...typed });
}

/** Whether the case at a path stands on the carried ground. */
export function isOnCarried(document, path, operation) {
  const put = structuredClone(document);
  putGround(put, path, operation);
  const text = (own) => canonical([valueAt(own, GROUND_FILE), valueAt(own, [...path, "ground"]) ?? {}]);
  return (isEntered(carried().ground) || fileStands()) && text(put) === text(document);
}

/** Carries the ground of the case at a path on to the other tasks. */
export function carryFrom(document, path, operation) {
  const [own, id] = [valueAt(document, [...path, "ground"]), valueAt(document, GROUND_FILE)];
  const { ground, file } = carried();
  if (!id) {
    // A site's file that has left the form must not come back.
    const dropped = operation && (fileStands() || !isEntered(own));
    const warnings = warningsAt(document, operation ? ["options"] : path, "ground");
    return carry({ ground: own, warnings, ...(dropped && { file: null }) });
  }
  const options = valueAt(document, FILE_OPTIONS) ?? {};
  if (file?.id !== id || canonical(file.options) !== canonical(options)) {
    const name = file?.id === id ? file.name : t("the site's file");
    return carry({ ground: own, warnings: [], file: { id, name, options, site: true } });
  }
  // The log that a single pile took from the file stays, with its water unless one is typed here.
  const logged = isEntered(ground) && file.water != null && own?.water_depth_m == null;
  const water = logged && { water_depth_m: file.water, water_may_fall: true };
  carry({ ground: { layers: ground?.layers, sounding: ground?.sounding, ...water, ...own } });
}
