// Opens one row of a batch, a search, a schedule or a model's check as a case, with its own plots and report.

import { post } from "../core/api.js";
import { button, fill, h, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { labelled } from "../form/controls.js";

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
    const title_block = { element: name.slice(0, 200), borehole: pile.borehole.slice(0, 200) };
    return { name, guid: pile.guid, document: { ...pile.case, name, ground, title_block } };
  };
  const ofModel = Array.isArray(piles) && boreholes ? piles.filter((pile) => pile.case).map(checked) : [];
  return [...schedule.filter(({ document }) => document), ...ofModel];
}

/** Gives the button for a name in a result's tables, or null if that name has no one case. */
export function rowOpener(result) {
  const named = Map.groupBy([result.schedule ?? result.piles ?? []].flat(), (row) => row.name ?? row.guid);
  const rows = new Map(rowsWithCases(result).map((row) => [row.name, row]));
  return (name) =>
    named.get(name)?.length === 1 && rows.has(name)
      ? caseButton(name, () => rows.get(name).document, { class: "link", title: t("Open as a case") })
      : null;
}

/** A list of all the rows that open as cases, for those whose name is shared or is in no table. */
export function rowPicker(result) {
  const rows = rowsWithCases(result);
  if (rows.length === 0) return null;
  const twins = Map.groupBy(rows, ({ name }) => name);
  const option = ({ name, guid }) => h("option", {}, twins.get(name).length > 1 ? `${name} (${guid})` : name);
  const choice = h("select", {}, rows.map(option));
  return h(
    "div",
    { class: "actions level" },
    labelled(result.schedule ? t("Column") : t("Pile"), "", ({ id }) => Object.assign(choice, { id })),
    caseButton(t("Open as a case, with its plots and report"), () => rows[choice.selectedIndex].document),
  );
}
