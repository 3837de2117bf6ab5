// Opens what a result holds as a new case or batch.

import { catalogue } from "../core/catalogue.js";
import { button, h } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { member, members, schemaNamed } from "../core/schema.js";
import { counted, labelOf } from "../core/words.js";
import { labelled } from "../form/controls.js";
import { handOver } from "../form/draft.js";
import { fileWarnings, putWarnings } from "../form/file-warnings.js";
import { waterPart } from "../form/logs.js";

/** Whether a part of a result is itself a case or a batch, ready to run. */
function isDocument(value) {
  return typeof value?.analysis === "string" || Array.isArray(value?.cases);
}

function pileOf(found) {
  const given = members(schemaNamed("Pile")).filter(({ key }) => found[key] != null);
  return Object.fromEntries(given.map(({ key }) => [key, found[key]]));
}

// The lists that operations find, and the section of a case that an entry of each makes.
const FINDS = [
  {
    list: "boreholes",
    noun: t("Borehole"),
    section: "ground",
    make: (hole) => hole.layers && { layers: hole.layers, ...waterPart(hole) },
  },
  { list: "tests", noun: t("Test"), section: "readings", make: ({ readings }) => readings },
  {
    list: "piles",
    noun: t("Pile"),
    section: "pile",
    make: (found) => found.guid && !found.status && pileOf(found),
  },
];

/** The new case holds nothing but the find, so that no example's figures slip into it. */
function caseFrom(entries, { noun, section, make }, warnings) {
  const analyses = catalogue.analyses.filter(
    (entry) => member(schemaNamed(entry.document_schema), section)?.required,
  );
  const chooser = (texts) =>
    h(
      "select",
      {},
      texts.map((text) => h("option", {}, text)),
    );
  const entry = chooser(entries.map((found) => found.name ?? found.guid));
  const analysis = chooser(analyses.map(({ title }) => title));
  const field = (label, choice) => labelled(label, "", ({ id }) => Object.assign(choice, { id }));
  const start = () => {
    const found = entries[entry.selectedIndex];
    const document = {
      analysis: analyses[analysis.selectedIndex].name,
      name: found.name,
      [section]: make(found),
    };
    if (section !== "pile") putWarnings(document, [], section, fileWarnings(section, warnings, found.name));
    handOver(document);
  };
  return h(
    "div",
    { class: "section" },
    h(
      "div",
      { class: "actions level" },
      field(noun, entry),
      field(t("Analysis"), analysis),
      button(t("Start a case with it"), start, { class: "primary" }),
    ),
  );
}

function opener(key, document) {
  const name = key === "document" ? t("resulting case") : labelOf(key).toLowerCase();
  const text = document.cases
    ? t("Review and run the {}", counted(document.cases.length, "case"))
    : t("Open the {} in the form", name);
  return h(
    "div",
    { class: "actions" },
    button(text, () => handOver(document), { class: document.cases && "primary" }),
  );
}

export function nextSteps(result) {
  return [
    FINDS.filter(
      ({ list, make }) =>
        // A schedule's boreholes hold only what its drawings need.
        !result.schedule &&
        Array.isArray(result[list]) && result[list].length > 0 && result[list].every(make),
    ).map((find) => caseFrom(result[find.list], find, result.warnings)),
    Object.entries({ ...result, best_pile: result.search?.best[0]?.document })
      .filter(([, value]) => isDocument(value))
      .map(([key, document]) => opener(key, document)),
  ];
}
