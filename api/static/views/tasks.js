// The engineer's tasks. Each starts blank, but for the ground that was entered for another.

import { analysisNamed } from "../core/catalogue.js";
import { button, notice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { member, schemaNamed } from "../core/schema.js";
import { carried, carry, fileStands, isEntered, putGround } from "../form/carried.js";
import { casePath } from "../form/counted.js";
import { editor, known } from "./editor.js";
import { pageHead } from "./heads.js";

const onSite = (analysis) => ({ files: {}, options: { case: { analysis } } });

export const TASKS = {
  design: {
    title: t("Design a foundation"),
    about: t("From boreholes and column loads to a schedule of piles."),
    operation: "design",
    document: onSite("capacity"),
  },
  pile: {
    title: t("Check a pile"),
    about: t("One pile in its ground, against its load."),
    document: { analysis: "capacity", design: {} },
  },
  model: {
    title: t("Check a model"),
    about: t("Every pile of an IFC model, with the results written back."),
    operation: "check",
    document: onSite("load_settlement"),
  },
  test: {
    title: t("Interpret a load test"),
    about: t("From the readings of a static test to the pile's capacity."),
    document: { analysis: "load_test", readings: { load_kn: [null], settlement_mm: [null] } },
  },
};

function readsGround({ analysis }) {
  return member(schemaNamed(analysisNamed(analysis).document_schema), "ground")?.required;
}

/** Says where the ground of a task comes from. */
function broughtNotice(page, operation) {
  const { ground, file } = carried();
  const clear = () => {
    carry(null);
    page.reload();
  };
  let [tone, text] = ["info", t("The ground is the one that you entered before.")];
  if (!isEntered(ground) && !fileStands()) return null;
  if (!operation && !isEntered(ground)) text = t("The site's file is at hand: pick a borehole of it, under the layers.");
  if (operation && file?.site && !fileStands()) {
    [tone, text] = ["caution", t("You edited a log of {}. That one log now stands for the whole site, with no level. To use the file, upload it again.", file.name)];
  }
  return notice(tone, text, " ", button(t("Start with no ground"), clear, { class: "link" }));
}

function taskPage(page, { title, about, operation, document }) {
  const grounded = Boolean(operation || readsGround(document));
  const original = structuredClone(document);
  if (grounded) putGround(original, casePath(original), operation);
  const brought = grounded && broughtNotice(page, operation);
  const source = () => JSON.stringify([carried().file?.id, carried().file?.taken]);
  const first = source();
  // The notice holds only until another file or log is taken.
  const onchange = () => brought && source() !== first && brought.remove();
  return [
    pageHead(title, about),
    brought,
    editor(page, { document: original, operation }, { task: true, grounded, onchange }),
  ];
}

export function task(page, name) {
  return taskPage(page, known(Object.hasOwn(TASKS, name) && TASKS[name]));
}

/** Any analysis as a task. */
export function blankAnalysis(page, name) {
  const { title, description } = known(analysisNamed(name));
  return taskPage(page, { title, about: description, document: { analysis: name } });
}
