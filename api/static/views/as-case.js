// Opens one row of a batch, a search, a schedule or a model's check as a case, with its own plots and report.

import { get, post, readUpload } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { button, fill, h, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { labelled } from "../form/controls.js";
import { fileWarnings, putWarnings } from "../form/file-warnings.js";

/** A button that runs the document that `find` gives, and goes to its job. */
export function caseButton(text, find, attributes) {
  const trouble = h("div");
  async function open({ currentTarget }) {
    if (currentTarget.hasAttribute("aria-busy")) return;
    currentTarget.setAttribute("aria-busy", "true");
    try {
      location.hash = `#/jobs/${(await post("/v1/jobs", await find())).id}`;
    } catch (error) {
      currentTarget.removeAttribute("aria-busy");
      fill(trouble, problemNotice(error));
    }
  }
  return h("div", {}, button(text, open, attributes), trouble);
}

/** The rows of a schedule or of a model's check that have a case, each with its `document`. */
function rowsWithCases({ schedule = [], piles, boreholes }) {
  const checked = (pile) => {
    const name = pile.name ?? pile.guid;
    const { ground } = boreholes.find((hole) => hole.name === pile.borehole);
    return { ...pile, name, document: { ...pile.case, name, ground } };
  };
  const ofModel = Array.isArray(piles) && boreholes ? piles.filter((pile) => pile.case).map(checked) : [];
  return [...schedule.filter(({ document }) => document), ...ofModel];
}

/** What reading a job's ground file says of the whole of it and of one borehole. */
async function groundWarnings({ files, options = {} }, borehole) {
  const { warnings } = await readUpload(operationNamed("ground"), files.ground, options.ground_file ?? {}).catch(() => {
    const message = t("It could not be read again, so see the warnings of the job that this case is from.");
    return { warnings: [{ code: "file_not_read_again", message }] };
  });
  return fileWarnings("ground", warnings, borehole);
}

/** A row's case, under its job's title block, with its own name, borehole, level and file warnings. */
async function caseOf(job, { name, borehole, head_level_m, document }) {
  const request = await get(job.links.document);
  const level = (head_level_m ?? Number.NaN) + (document.pile.head_depth_m ?? 0);
  const title_block = {
    ...request.options?.title_block,
    element: name.slice(0, 200),
    ...(request.files.ground && { borehole: borehole?.slice(0, 200) }),
    ground_level_m: Number.isFinite(level) ? Number(level.toFixed(6)) : undefined,
  };
  const titled = { ...document, title_block };
  if (request.files.ground) putWarnings(titled, [], "ground", await groundWarnings(request, borehole));
  return titled;
}

/** Gives the button for a name in a result's tables, or null if that name has no one case. */
export function rowOpener(job, result) {
  const named = Map.groupBy([result.schedule ?? result.piles ?? []].flat(), (row) => row.name ?? row.guid);
  const rows = new Map(rowsWithCases(result).map((row) => [row.name, row]));
  return (name) =>
    named.get(name)?.length === 1 && rows.has(name)
      ? caseButton(name, () => caseOf(job, rows.get(name)), { class: "link", title: t("Open as a case") })
      : null;
}

/** A list of all the rows that open as cases, for those whose name is shared or is in no table. */
export function rowPicker(job, result) {
  const rows = rowsWithCases(result);
  if (rows.length === 0) return null;
  const twins = Map.groupBy(rows, ({ name }) => name);
  const option = ({ name, guid }) => h("option", {}, twins.get(name).length > 1 ? `${name} (${guid})` : name);
  const choice = h("select", {}, rows.map(option));
  return h(
    "div",
    { class: "actions level" },
    labelled(result.schedule ? t("Column") : t("Pile"), "", ({ id }) => Object.assign(choice, { id })),
    caseButton(t("Open as a case, with its plots and report"), () => caseOf(job, rows[choice.selectedIndex])),
  );
}
