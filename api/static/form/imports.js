// Tables that can be filled from a file, which an operation of the service reads.

import { upload } from "../core/api.js";
import { button, fileButton, h, notice, problemNotice } from "../core/dom.js";
import { setAt } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { byLevel, warningList } from "../core/warnings.js";
import { counted } from "../core/words.js";
import { besidesLog, carried, carry, isEntered, logText, nameLog, waterOf } from "./carried.js";
import { casePath, stillCounted } from "./counted.js";
import { fileWarnings, putWarnings, warningsAt } from "./file-warnings.js";
import { logPart, previewGround, waterPart } from "./logs.js";
import { forgetColumns } from "./sheets.js";
import { previewReadings } from "./table-previews.js";

/** Fills the ground that holds the layers at a path from an upload, and says whether it did. */
async function takeGround(stored, draft, layersPath) {
  const path = layersPath.slice(0, -1);
  const before = draft.get(path);
  const found = await previewGround(stored, { beside: before });
  if (!found) return false;
  const { file, log, kept, warnings } = found;
  // Water belongs to its log. It stays only with a log that stays, or if it was typed ahead of any.
  const earlier = isEntered(kept) || !isEntered(before) ? waterOf(before) : {};
  const ground = { ...besidesLog(before), ...kept, ...logPart(log), ...earlier, ...waterPart(log) };
  if (draft.carries) carry({ file: { ...file, water: log.water_depth_m ?? undefined, taken: logText(ground) } });
  forgetColumns(draft, layersPath);
  draft.reshape((document) => {
    setAt(document, path, JSON.parse(JSON.stringify(ground)));
    nameLog(document, path.slice(0, -1), file.place);
    const ofKept = isEntered(kept) ? warningsAt(document, path.slice(0, -1), "ground") : [];
    putWarnings(document, path.slice(0, -1), "ground", [...ofKept, ...fileWarnings("ground", warnings, log.name)]);
  }, path);
  const source = file.count > 1 ? `${file.name} (${log.name})` : file.name;
  const water =
    ground.water_depth_m == null
      ? t("No water table was read, and that of the earlier log is gone. Enter this one's.")
      : t("No water table was read, so the one in the form stays.");
  const outcome = notice(
    "info",
    t("The table now holds the {} of {}.", log.size, source),
    log.water_depth_m == null && before?.water_depth_m != null && ` ${water}`,
  );
  const said = [outcome, stillCounted(draft), warningList(byLevel(warnings).warnings)];
  draft.tell(path, h("div", { class: "stack" }, said));
  return true;
}

async function takeReadings(stored, draft, path) {
  const found = await previewReadings(stored);
  if (!found) return false;
  const { test, count, warnings } = found;
  forgetColumns(draft, path);
  // Lists of the earlier test, such as its times, must not stay beside these.
  draft.reshape((document) => {
    for (const [key, old] of Object.entries(draft.get(path) ?? {})) {
      if (Array.isArray(old)) setAt(document, [...path, key], undefined);
    }
    for (const [key, list] of Object.entries(test.readings)) setAt(document, [...path, key], list);
    putWarnings(document, casePath(document, draft.caseIndex), "readings", fileWarnings("readings", warnings));
  });
  const source = count > 1 ? `${stored.name} (${test.name})` : stored.name;
  const size = counted(test.readings.load_kn.length, "reading");
  const outcome = notice("info", t("The table now holds the {} of {}.", size, source));
  draft.tell(path, h("div", { class: "stack" }, outcome, warningList(warnings)));
  return true;
}

// By the name of the schema that a table's rows, or its lists, belong to.
const SOURCES = new Map([
  ["Layer", { action: t("Upload a ground file…"), take: takeGround }],
  ["Readings", { action: t("Upload a load-test sheet…"), take: takeReadings }],
]);

/** Whether the table was filled. `stored` is the promise of an upload. */
async function fillFrom(stored, source, draft, path) {
  try {
    const { id, name, options } = await stored;
    const taken = await source.take({ id, name, options }, draft, path);
    if (!taken) draft.tell(path, null);
    return taken;
  } catch (error) {
    const advice = h("p", { class: "hint" }, t("The table is as it was."));
    draft.tell(path, h("div", { class: "stack" }, problemNotice(error), advice));
    return false;
  }
}

/** The `tools` and the `importer` of the table at a path; none where no operation reads such a table. */
export function importing(draft, path, schemaName) {
  const source = SOURCES.get(schemaName);
  if (!source) return {};
  const importer = (file) => {
    draft.tell(path, notice("info", t("Reading {}…", file.name)));
    draft.expect(fillFrom(upload(file), source, draft, path));
  };
  const { file } = carried();
  const another =
    draft.carries &&
    schemaName === "Layer" &&
    file &&
    (file.count > 1 || (file.site && !isEntered(draft.get(path.slice(0, -1))))) &&
    button(t("Pick a borehole of {}…", file.name), () => draft.expect(fillFrom(file, source, draft, path)));
  return { importer, tools: [fileButton(source.action, importer), another] };
}
