// The form for an operation on files.

import { get, upload } from "../core/api.js";
import { catalogue } from "../core/catalogue.js";
import { button, fileButton, fill, h } from "../core/dom.js";
import { pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { member, schemaNamed } from "../core/schema.js";
import { figure, sentence } from "../core/words.js";
import { useFile } from "./carried.js";
import { caseForm } from "./case.js";
import { objectForm, section } from "./sections.js";
import { previewTable } from "./table-previews.js";

const MODEL_NAME = /\.ifc(zip)?$/i;
const ROLE_HINTS = new Map([
  ["model", t("An IFC model.")],
  ["ground", t("A table of layers (CSV or Excel), an AGS4 file, or an IFC model with boreholes.")],
  ["columns", t("A table of columns with their name, x, y and load, or an IFC model.")],
  ["loads", t("A table of piles and their design loads.")],
  ["table", t("CSV or Excel, with one case in each row.")],
  ["sheet", t("CSV or Excel, with loads and settlements.")],
]);

async function isModel(file) {
  return MODEL_NAME.test(file.name) || (await file.slice(0, 200).text()).includes("ISO-10303-21");
}

/** The field for an operation's file. A table that is `previewed` is shown before it is used. */
export function fileField(draft, role, required, previewed = false) {
  const path = ["files", role];
  const state = h("span", { role: "status" });
  const use = (file) =>
    draft.reshape((document) => {
      // A job is named after its first file, so a required one goes first.
      if (required) document.files = { [role]: null, ...document.files };
      // How the earlier file was read says nothing of this one.
      useFile(document, role, file);
    }, path);
  const drop = button(t("Remove"), () => use(null), {
    class: "quiet",
    "aria-label": t("Remove the {} file", t(role)),
  });
  async function review(info) {
    const found = await previewTable({ ...info, options: draft.get(["options", `${role}_file`]) }, role);
    if (found) use({ ...info, ...found });
  }
  const tell = (info) =>
    fill(
      state,
      h("strong", {}, info.name),
      ` ${figure(Math.ceil(info.size_bytes / 1000))} kB`,
      previewed && !MODEL_NAME.test(info.name) && button(t("See what was read"), () => review(info), { class: "quiet" }),
      drop,
    );
  const fail = (error) => fill(state, h("span", { class: "fault" }, error.message));

  async function take(file) {
    // Until the new file is stored there is none, so that a run cannot take the old one for it.
    draft.set(path, undefined);
    fill(state, t("Uploading {}…", file.name));
    const info = await upload(file).catch((error) => void fail(error));
    if (!info) return false;
    const model = await isModel(file);
    // A model's columns may take their loads from a table.
    if (model) draft.revealed.add(pointerTo(["files", "loads"]));
    const found = previewed && !model ? await previewTable(info, role) : {};
    use(found && { ...info, ...found });
    return Boolean(found);
  }

  const id = draft.get(path);
  if (id) get(`/v1/files/${encodeURIComponent(id)}`).then(tell, fail);
  const choose = (file) => draft.expect(take(file));
  return h(
    "div",
    { class: "field whole", "data-pointer": pointerTo(path) },
    h(
      "span",
      { class: "label" },
      sentence(t(role)),
      !required && h("span", { class: "unit" }, t(" (optional)")),
    ),
    h(
      "div",
      { class: "actions" },
      fileButton(t("Choose a file…"), choose, { "aria-label": t("Choose the {} file", t(role)) }),
      state,
    ),
    h("p", { class: "hint" }, ROLE_HINTS.get(role)),
  );
}

/** The option `case` is part of a case: the files give the rest. */
function caseOption(draft, field) {
  const path = ["options", "case"];
  const add = () => draft.replace(path, { analysis: catalogue.analyses[0].name });
  const given = draft.get(path) != null;
  const remove = given && (() => draft.replace(path, undefined));
  return section(
    draft,
    path,
    { title: t("Case"), about: field.about, remove },
    given
      ? caseForm(draft, path, { partial: true })
      : h("div", { class: "actions" }, button(t("Add a case"), add)),
  );
}

export function operationForm(draft, operation) {
  const schema = schemaNamed(operation.options_schema);
  const single = member(schema, "case");
  const files = [
    operation.files.map((role) => fileField(draft, role, true)),
    operation.optional_files.map((role) => fileField(draft, role, false)),
  ].flat();
  return [
    files.length > 0 &&
      section(draft, ["files"], { title: t("Files") }, h("div", { class: "fields" }, files)),
    single && caseOption(draft, single),
    section(
      draft,
      ["options"],
      { title: t("Options"), about: schema.about },
      objectForm(draft, ["options"], schema, { except: ["case"], folded: files.length > 0 }),
    ),
  ];
}
