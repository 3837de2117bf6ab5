// The form for a case, and for the batches that can be made of one.

import { analysisNamed, catalogue } from "../core/catalogue.js";
import { button, h } from "../core/dom.js";
import { isObject, leaves, pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { isBatch } from "../core/requests.js";
import { member, members, schemaNamed } from "../core/schema.js";
import { amount, counted, labelOf, placeOf } from "../core/words.js";
import { fieldOf, labelled } from "./controls.js";
import { memberSection, objectForm, section } from "./sections.js";
import { sweepForm } from "./sweep.js";

// By the key that marks each kind of batch.
const STUDIES = {
  vary: {
    title: t("Sweep"),
    schema: "Sweep",
    start: (single) => ({ [single.pile ? "pile.length_m" : ""]: [] }),
  },
  uncertainty: {
    title: t("Uncertainty"),
    schema: "UncertaintyBatch",
    start: () => ({ inputs: [{}] }),
  },
  search: {
    title: t("Design search"),
    schema: "SearchBatch",
    // It sizes one pile, by that pile's verdict.
    suits: (schema) => member(schema, "design") && !member(schema, "piles"),
    start: ({ design }) => (design?.load_kn == null ? {} : { load_kn: design.load_kn }),
  },
};

/** The form for the case at a path. */
export function caseForm(draft, path, options = {}) {
  const place = [...path, "analysis"];
  const analysis = analysisNamed(draft.get(place));
  const choice = (attributes) =>
    h(
      "select",
      {
        ...attributes,
        "data-pointer": pointerTo(place),
        onchange: ({ target }) => draft.replace(place, target.value),
      },
      !analysis && h("option", { value: "" }),
      catalogue.analyses.map((entry) =>
        h("option", { value: entry.name, selected: entry === analysis }, entry.title),
      ),
    );
  const lead = labelled(t("Analysis"), t("Changing it keeps all that you have entered."), choice, {
    wide: true,
  });
  const schema = analysis && schemaNamed(analysis.document_schema);
  return objectForm(draft, path, schema, { ...options, lead, except: ["analysis"] });
}

function studyOf(document) {
  return (isBatch(document) && Object.keys(STUDIES).find((key) => key in document)) || "";
}

function switchStudy(draft, key) {
  const before = studyOf(draft.document);
  let { case: single, [before]: study, ...rest } = draft.document;
  if (before) Object.assign(draft.parked, { [before]: study, rest });
  else [single, rest] = [draft.document, draft.parked.rest];
  const batch = () => ({
    ...rest,
    case: single,
    [key]: draft.parked[key] ?? STUDIES[key].start(single ?? {}),
  });
  draft.replace([], key ? batch() : (single ?? {}), ["run as", key]);
}

function studyChoice(draft) {
  const option = ([key, title]) =>
    h(
      "label",
      {},
      h("input", {
        type: "radio",
        name: "study",
        checked: key === studyOf(draft.document),
        "data-pointer": pointerTo(["run as", key]),
        onchange: () => switchStudy(draft, key),
      }),
      title,
    );
  const { analysis } = draft.document.case ?? draft.document;
  const schema = analysisNamed(analysis) && schemaNamed(analysisNamed(analysis).document_schema);
  const offered = Object.entries(STUDIES).filter(
    ([key, { suits }]) => !suits || suits(schema) || key in draft.document,
  );
  const kinds = [["", t("One case")], ...offered.map(([key, { title }]) => [key, title])];
  return h(
    "div",
    { class: "segments", role: "radiogroup", "aria-label": t("Run as") },
    kinds.map(option),
  );
}

/** What the fields for a path or for an output can be picked from. */
function suggestions(single) {
  const paths = leaves(single ?? {})
    .filter(([path]) => path.length > 1)
    .map(([path, value]) =>
      h(
        "option",
        { value: path.join(".") },
        `${placeOf(path)}: ${amount(value, path.at(-1))}`,
      ),
    );
  const analysis = analysisNamed(single?.analysis);
  const outputs = members(analysis && member(schemaNamed(analysis.result_schema), "summary"))
    .filter((field) => field.kind === "number")
    .map(({ key }) => h("option", { value: key }, labelOf(key)));
  return [
    h("datalist", { id: "case-paths" }, paths),
    h("datalist", { id: "summary-keys" }, outputs),
  ];
}

/** The batch's own name, and any keys that it should not have. */
function batchFields(draft, schema, ...except) {
  const name = { ...member(schema, "name"), about: t("Your name for the batch.") };
  return [
    h("div", { class: "fields" }, fieldOf(draft, [], name)),
    objectForm(draft, [], schema, { except: ["name", ...except] }),
  ];
}

function studyForm(draft, key) {
  const schema = schemaNamed(STUDIES[key].schema);
  const about = schema.about;
  return [
    batchFields(draft, schema, "case", key),
    key === "vary"
      ? section(draft, [key], { title: STUDIES[key].title, about }, sweepForm(draft))
      : memberSection(draft, [], { ...member(schema, key), about, required: true }),
    h("h2", { class: "divider" }, t("The case")),
    caseForm(draft, ["case"]),
    suggestions(draft.document.case),
  ];
}

function listForm(draft) {
  const { cases } = draft.document;
  const index = Math.min(draft.caseIndex, cases.length - 1);
  const turnTo = (wanted) => {
    draft.caseIndex = Math.min(Math.max(Math.trunc(wanted) || 0, 0), cases.length - 1);
    draft.redraw(pointerTo(["case in view"]));
    draft.onchange();
  };
  const number = (attributes) =>
    h(
      "div",
      { class: "joined" },
      h("input", {
        ...attributes,
        type: "text",
        inputmode: "numeric",
        value: String(index + 1),
        "data-pointer": pointerTo(["case in view"]),
        onchange: ({ target }) => setTimeout(turnTo, 0, target.value - 1),
      }),
      button(t("Previous"), () => turnTo(index - 1)),
      button(t("Next"), () => turnTo(index + 1)),
    );
  return [
    batchFields(draft, schemaNamed("CaseList"), "cases"),
    h(
      "div",
      { class: "fields" },
      labelled(
        t("Case in view"),
        t("The list has {}, and all of them are run.", counted(cases.length, "case")),
        number,
        { wide: true },
      ),
    ),
    isObject(cases[index]) && caseForm(draft, ["cases", index]),
  ];
}

/** The form for a case or a batch. */
export function documentForm(draft) {
  const { document } = draft;
  if (isBatch(document) && Array.isArray(document.cases)) return listForm(draft);
  const key = studyOf(document);
  return [
    studyChoice(draft),
    key ? studyForm(draft, key) : [caseForm(draft, []), suggestions(document)],
  ];
}
