// The drawing beside a form: of its case, or of a site's logs one at a time.

import { readUpload } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { fill, h } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { casePath } from "./counted.js";
import { drawing } from "./drawing.js";
import { logsIn } from "./logs.js";

/** How deep a head at some level lies in a log, as the options set the datum; or undefined. */
function headDepth(options, log, level) {
  const depth = (options.ground_level_m ?? log.level_m ?? Number.NaN) - (level ?? Number.NaN) - (options.level_offset_m ?? 0);
  return [options.head_depth_m, depth].find(Number.isFinite);
}

/** The `element`, and `refresh`, which draws the draft as it now stands. */
export function picture(draft, operation) {
  const [sketch, caption] = [h("div"), h("p", { class: "hint" })];
  const choice = h("select", { "aria-label": t("Log in the drawing"), hidden: true, onchange: refresh });
  // Looking at another log is no edit of the form.
  const element = h("aside", { class: "drawing" }, choice, sketch, caption);
  const read = { logs: {}, piles: {} };

  /** What has been read for a `key`. The first time, it is asked for, and drawn when it comes. */
  function found(name, key, load) {
    if (read[name].key !== key) {
      const entry = (read[name] = { key });
      // A file that cannot be read is not drawn. Running the form says why.
      if (key) load().then((value) => refresh(Object.assign(entry, { value })), () => {});
    }
    return read[name].value ?? [];
  }

  function siteLog(files, options) {
    const key = files.ground && JSON.stringify([files.ground, options.ground_file]);
    const logs = found("logs", key, () => logsIn(files.ground, options.ground_file));
    if (choice.logs !== read.logs.value) fill(choice, logs.map(({ name }) => h("option", {}, name)));
    Object.assign(choice, { logs: read.logs.value, hidden: logs.length < 2 });
    return logs[choice.selectedIndex];
  }

  function sitePile(files, options, log) {
    if (operation === "design") {
      const head_depth_m = headDepth(options, log, options.cut_off_level_m);
      const pile = { head_depth_m, diameter_m: [options.diameters_m].flat()[0] };
      return head_depth_m === undefined ? [] : [pile, t("The design chooses the piles' length.")];
    }
    const load = () => readUpload(operationNamed("piles"), files.model).then(({ piles }) => piles);
    const [longest] = found("piles", files.model, load).toSorted((one, other) => other.length_m - one.length_m);
    const head_depth_m = longest && headDepth(options, log, longest.head_level_m);
    if (head_depth_m === undefined) return [];
    return [{ ...longest, head_depth_m }, t("This is the model's longest pile, {}, wherever it stands.", longest.name ?? longest.guid)];
  }

  function refresh() {
    let single = draft.get(casePath(draft.document, draft.caseIndex)) ?? {};
    let said = "";
    const onSite = operation === "design" || operation === "check";
    if (onSite) {
      const [files, options] = [draft.get(["files"]) ?? {}, draft.get(["options"]) ?? {}];
      const log = siteLog(files, options) ?? {};
      const { layers, sounding, water_depth_m } = log;
      const ground = files.ground ? { water_depth_m, ...single.ground, layers, sounding } : single.ground;
      const [pile, words] = sitePile(files, options, log);
      [single, said] = [{ ground, pile, grouting: single.grouting }, words];
    }
    element.hidden = !onSite && (Boolean(operation) || !single.ground);
    fill(sketch, !element.hidden && drawing(single, operation === "design"));
    fill(caption, said);
  }

  return { element, refresh };
}
