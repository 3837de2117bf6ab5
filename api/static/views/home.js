// The first page: the tasks, and then all else that can be started.

import { catalogue } from "../core/catalogue.js";
import { fileButton, fill, fold, h, notice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { handOver } from "../form/draft.js";
import { pageHead } from "./heads.js";
import { documentIn } from "./source.js";
import { TASKS } from "./tasks.js";

const CONSTRUCTION = ["grout_climb", "rammed_base", "secant_subsidence"];

function card(href, title, about) {
  return h("li", {}, h("a", { href }, h("strong", {}, title), about && h("span", {}, about)));
}

function group(title, cards, ...more) {
  return h("section", { class: "stack" }, h("h2", {}, title), h("ul", { class: "cards" }, cards), more);
}

function examples() {
  const line = ({ name, title }) =>
    h(
      "li",
      {},
      h("a", { href: `#/new/${name}` }, title),
      catalogue.examples
        .filter((entry) => entry.analysis === name)
        .map((entry) => h("a", { class: "hint", href: `#/examples/${entry.name}` }, entry.title)),
    );
  return h("ul", { class: "examples" }, catalogue.analyses.map(line));
}

export function home() {
  const trouble = h("div");
  async function open(file) {
    try {
      // A decoder that is not fatal would alter the names in a file of another encoding.
      handOver(
        documentIn(new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer())),
      );
    } catch (error) {
      const text = t("{} is not a JSON document in UTF-8. {}", file.name, error.message);
      fill(trouble, notice("fail", text));
    }
  }
  const blanks = (wanted) =>
    catalogue.analyses
      .filter(({ name }) => CONSTRUCTION.includes(name) === wanted)
      .map(({ name, title, description }) => card(`#/blank/${name}`, title, description));
  const tasks = Object.entries(TASKS);
  return [
    pageHead(t("What do you want to do?"), t("A task starts blank. Enter the ground once, and it serves them all.")),
    h(
      "ul",
      { class: "cards tasks" },
      tasks.map(([name, { title, about }]) => card(`#/tasks/${name}`, title, about)),
    ),
    group(t("Construction checks"), blanks(true)),
    group(t("Other calculations"), blanks(false)),
    h("div", { class: "folds" }, fold(t("Examples, ready to run"), examples)),
    group(
      t("From a file"),
      catalogue.operations
        .filter(({ name }) => name !== "sheet" && !tasks.some(([, { operation }]) => operation === name))
        .map((entry) => card(`#/files/${entry.name}`, entry.title)),
      h("div", { class: "actions" }, fileButton(t("Open a JSON document…"), open)),
      trouble,
    ),
  ];
}
