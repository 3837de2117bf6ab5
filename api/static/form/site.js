// The form of a task on a whole site: designing its foundation, or checking its model.

import { get, upload } from "../core/api.js";
import { button, fileButton, fill, h, notice, problemNotice } from "../core/dom.js";
import { setAt } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { member, schemaNamed } from "../core/schema.js";
import { byLevel, warningList } from "../core/warnings.js";
import { besidesLog, carry, isEntered, logText, useFile, waterOf } from "./carried.js";
import { fieldOf } from "./controls.js";
import { stillCounted } from "./counted.js";
import { fileWarnings, putWarnings } from "./file-warnings.js";
import { logPart, previewGround, waterPart } from "./logs.js";
import { fileField } from "./operation.js";
import { memberSection, objectForm, section } from "./sections.js";

const CASE = ["options", "case"];
const GROUND = [...CASE, "ground"];
const GROUND_FILE = ["files", "ground"];
const PLACING = ["diameters_m", "cut_off_level_m", "head_depth_m", "max_types", "max_piles"];
// What the operation, or the model, sets in place of the case.
const SIZES = ["diameter_m", "length_m", "head_depth_m", "base_diameter_m", "flange_width_m", "flange_thickness_m", "web_thickness_m"];
const SECTION = ["shape", "wall_thickness_m"];
const OPERATIONS_OWN = ["name", "factor_of_safety", "title_block", "at"];

/** Whether the site is now that of a file. `stored` is the promise of its upload. */
async function takeSite(draft, stored) {
  try {
    const found = await previewGround(await stored, { whole: true });
    if (!found) return false;
    const { file, logs, log, warnings } = found;
    const [before, earlierId] = [draft.get(GROUND), draft.get(GROUND_FILE)];
    // A depth in the form goes before each log's own, so none may stay from another ground.
    const ahead = !earlierId && !isEntered(before) && logs.every((one) => one.water_depth_m == null);
    const own = { ...besidesLog(before), ...((ahead || earlierId === file.id) && waterOf(before)) };
    const ground = { ...(file.count === 1 && { ...logPart(log), ...waterPart(log) }), ...own };
    const water = file.count === 1 ? (log.water_depth_m ?? undefined) : undefined;
    const ofLog = file.count === 1 ? fileWarnings("ground", warnings, log.name) : [];
    if (draft.carries) carry({ ground, warnings: ofLog, file: { ...file, water, taken: logText(ground) } });
    draft.reshape((document) => {
      useFile(document, "ground", file);
      putWarnings(document, ["options"], "ground", []);
      setAt(document, GROUND, JSON.parse(JSON.stringify(own)));
    });
    const gone = before?.water_depth_m != null && own.water_depth_m == null;
    const said = [
      gone && notice("info", t("The water depth that was in the form is gone with the earlier ground.")),
      earlierId !== file.id && stillCounted(draft),
      warningList(byLevel(warnings).warnings),
    ];
    draft.tell(GROUND_FILE, h("div", { class: "stack" }, said));
    return true;
  } catch (error) {
    draft.tell(GROUND_FILE, problemNotice(error));
    return false;
  }
}

/** The name of the site's file, with what can be done to it. */
function siteFile(draft, id) {
  const name = h("strong");
  const stored = get(`/v1/files/${encodeURIComponent(id)}`);
  stored.then(
    (info) => fill(name, info.name),
    (error) => fill(name, h("span", { class: "fault" }, error.message)),
  );
  const options = draft.get(["options", "ground_file"]);
  const review = () => takeSite(draft, stored.then((info) => ({ ...info, options })));
  const drop = () => draft.reshape((document) => useFile(document, "ground", null), GROUND_FILE);
  return [
    name,
    button(t("See what was read"), review, { class: "quiet" }),
    button(t("Remove"), drop, { class: "quiet", "aria-label": t("Remove {}", t("Ground")) }),
  ];
}

function groundStep(draft, ground) {
  const id = draft.get(GROUND_FILE);
  const about = id
    ? t("Each log of the file brings its own water, unless you give a depth here.")
    : t("Upload the site's boreholes, or type one log for the whole site.");
  const except = id ? ["layers", "sounding"].filter((key) => draft.get([...GROUND, key]) == null) : [];
  return section(
    draft,
    GROUND_FILE,
    { title: t("Ground"), about, step: true },
    h(
      "div",
      { class: "actions" },
      fileButton(t("Upload the site's boreholes…"), (chosen) => draft.expect(takeSite(draft, upload(chosen)))),
      id && siteFile(draft, id),
    ),
    objectForm(draft, GROUND, ground, { partial: true, except, plain: true }),
  );
}

/** The steps of the operation `design` or `check`. */
export function siteForm(draft, operation) {
  const options = schemaNamed(operation.options_schema);
  const single = schemaNamed(draft.get([...CASE, "analysis"]) === "capacity" ? "CapacityDocument" : "LoadSettlementDocument");
  const designing = operation.name === "design";
  const fields = (parent, schema, keys, changes) =>
    keys.map((key) => fieldOf(draft, parent, { ...member(schema, key), ...changes?.[key] }));
  const box = (...content) => h("div", { class: "fields" }, content);
  const step = (name, title, about, ...content) => section(draft, [name], { title, about, step: true }, content);
  const unused = (path, keys) => keys.filter((key) => draft.get([...path, key]) == null);
  const placing = designing ? PLACING : [];
  const limits = ["factor_of_safety", "settlement_limit_mm"];
  // Each file's preview shows and sets how it is read.
  const previewed = ["ground", "columns", "loads"].map((role) => `${role}_file`);
  const basis = ["method", "missing_data"];
  return [
    box(fields(CASE, single, basis, { missing_data: { default: "assume" } })),
    groundStep(draft, member(single, "ground")),
    step(
      "piles",
      t("Piles"),
      designing ? t("Give a cut-off level, or else the depth of the heads.") : t("The model gives each pile's size and place."),
      box(!designing && fileField(draft, "model", true), fields(["options"], options, placing)),
      objectForm(draft, [...CASE, "pile"], member(single, "pile"), {
        partial: true,
        except: unused([...CASE, "pile"], designing ? SIZES : [...SIZES, ...SECTION]),
      }),
      memberSection(draft, CASE, member(single, "grouting")),
    ),
    step(
      "loads",
      t("Loads"),
      "",
      box(
        designing && fileField(draft, "columns", true, true),
        (!designing || draft.wants(["files", "loads"])) && fileField(draft, "loads", false, true),
        fields(["options"], options, limits),
      ),
      objectForm(draft, [...CASE, "design"], member(single, "design"), {
        partial: true,
        except: unused([...CASE, "design"], ["load_kn", "uplift_kn", "variable_load_kn", "settlement_limit_mm"]),
      }),
    ),
    section(
      draft,
      ["options"],
      { title: t("Options") },
      objectForm(draft, ["options"], options, { except: ["case", ...placing, ...limits, ...previewed], folded: true }),
      objectForm(draft, CASE, single, {
        partial: true,
        folded: true,
        except: ["analysis", "ground", "pile", "grouting", "design", ...basis, ...unused(CASE, OPERATIONS_OWN)],
      }),
    ),
  ];
}
