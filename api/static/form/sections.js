// The form for an object, as its schema describes it.

import { button, h, newId } from "../core/dom.js";
import { isObject, pointerTo, setAt } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { fitsRow, isSection, members, parallelLists } from "../core/schema.js";
import { counted, labelOf } from "../core/words.js";
import { fieldOf } from "./controls.js";
import { casePath } from "./counted.js";
import { grid } from "./grid.js";
import { groutingChoice } from "./grouting.js";
import { importing } from "./imports.js";
import { leadingKeys, needsSounding } from "./leading.js";
import { listSheet, objectSheet } from "./sheets.js";

/** An object with no more fields than this shows them all. A list counts twice. */
const FEW_FIELDS = 6;
/** A case's sections go ground, pile, load. The others follow. */
const ORDER = ["ground", "pile", "grouting", "design"];

function byOrder(keys) {
  const place = ({ key }) => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return (one, other) => place(one) - place(other);
}

/** A titled part of the form. With `remove`, it can be taken out of the document. A `step` is numbered. */
export function section(draft, path, { title, about, remove, step }, ...content) {
  const id = newId();
  const pointer = pointerTo(path);
  return h(
    "section",
    { class: step ? "section step" : "section", "aria-labelledby": id, "data-pointer": pointer, tabindex: -1 },
    h(
      "header",
      {},
      h("h2", { id }, title),
      about &&
        about.toLowerCase() !== `the ${title.toLowerCase()}.` &&
        h("p", { class: "hint" }, about),
      remove && button(t("Remove"), remove, { class: "quiet", "aria-label": t("Remove {}", title) }),
    ),
    draft.notices.get(pointer),
    content,
  );
}

/** Whether a value has the shape that its schema's form needs. Any other is edited as JSON. */
function hasShape(field, value) {
  if (value == null || !isSection(field)) return true;
  if (field.kind === "rows") return Array.isArray(value) && value.every(isObject);
  return (
    isObject(value) && parallelLists(field).every(({ key }) => Array.isArray(value[key] ?? []))
  );
}

function cards(draft, path, field, options) {
  const items = draft.get(path) ?? [];
  const noun = labelOf(path).replace(/s$/, "");
  const card = (_, index) =>
    section(
      draft,
      [...path, index],
      {
        title: `${noun} ${index + 1}`,
        remove: () =>
          draft.reshape((document) => {
            items.splice(index, 1);
            if (items.length === 0 && !field.required) setAt(document, path, undefined);
          }, path),
      },
      objectForm(draft, [...path, index], field.item, options),
    );
  const add = () => draft.replace([...path, items.length], {});
  const room = items.length < (field.node.maxItems ?? Infinity);
  return [
    items.map(card),
    room && h("div", { class: "actions" }, button(t("Add {}", noun.toLowerCase()), add)),
  ];
}

function isGroutingChoice({ name, kind, required }) {
  return name === "Grouting" && kind === "object" && !required;
}

/** A title block. The warnings of files that it holds are only counted, and go only by their own button. */
function titleSection(draft, path, field, options) {
  const held = [...path, "file_warnings"];
  const count = draft.get(held)?.length;
  const remove = !count && (() => draft.replace(path, undefined, path.slice(0, -1)));
  return section(
    draft,
    path,
    { title: labelOf(path), about: field.about, remove },
    objectForm(draft, path, field, { ...options, except: ["file_warnings"] }),
    count > 0 &&
      h(
        "div",
        { class: "actions" },
        h("span", { class: "hint" }, t("Warnings and notes of the uploaded file, which the result repeats: {}.", count)),
        button(t("Leave them out"), () => draft.replace(held, undefined, path), { class: "quiet" }),
      ),
  );
}

/** The section for a member of the object at `parent`. */
export function memberSection(draft, parent, field, options = {}) {
  const path = [...parent, field.key];
  const ofCase = pointerTo(parent) === pointerTo(casePath(draft.document));
  const step = draft.task && ofCase && (field.required || field.key === "design");
  const title = step && field.key === "design" ? t("Load") : labelOf(path);
  if (isGroutingChoice(field)) {
    const details = objectForm(draft, path, field, { ...options, except: ["base", "shaft"] });
    return section(draft, path, { title }, groutingChoice(draft, path), draft.get(path) && details);
  }
  if (field.name === "TitleBlock") return titleSection(draft, path, field, options);
  const kept = field.required || step || (field.key === "layers" && draft.task);
  const remove = !kept && (() => draft.replace(path, undefined, parent));
  let content;
  if (field.kind === "object") content = objectForm(draft, path, field, options);
  else if (!fitsRow(field.item)) content = cards(draft, path, field, options);
  else
    content = grid(
      draft,
      objectSheet(draft, path, field),
      title,
      options.plain ? {} : importing(draft, path, field.item.name),
    );
  return section(draft, path, { title, about: !step && field.about, remove, step }, content);
}

function adders(draft, path, absent) {
  const adder = (field) => {
    const add = () => draft.replace([...path, field.key], field.kind === "rows" ? [{}] : {});
    const name = labelOf([...path, field.key]);
    return button(`+ ${name}`, add, {
      class: "chip",
      title: field.about,
      "aria-label": t("Add {}", name),
    });
  };
  return (
    absent.length > 0 &&
    h("div", { class: "actions" }, h("span", { class: "hint" }, t("Optional:")), absent.map(adder))
  );
}

/** The fields in use, and the others folded away. */
function fieldSet(draft, path, fields, { folded, lead, leading }) {
  const wanted = fields.filter(
    (field) =>
      field.required ||
      field.kind === "values" ||
      leading.includes(field.key) ||
      draft.wants([...path, field.key]),
  );
  const few = fields.length + fields.filter((field) => field.kind === "list").length <= FEW_FIELDS;
  const plain = folded || (wanted.length > 0 && !few) ? wanted : fields.slice(0, FEW_FIELDS);
  const more = fields.filter((field) => !plain.includes(field));
  const box = (some, first) =>
    h(
      "div",
      { class: "fields" },
      first,
      some.map((field) => fieldOf(draft, path, field)),
    );
  const pointer = pointerTo(path);
  const ontoggle = ({ target }) => {
    draft.unfolded[target.open ? "add" : "delete"](pointer);
    // What was typed in the fold comes out of it, and does not go out of sight.
    if (!target.open && more.some(({ key }) => draft.get([...path, key]) != null)) draft.redraw(pointer);
  };
  const names = more.map((field) => labelOf([...path, field.key])).join(", ");
  return [
    (lead || plain.length > 0) && box(plain, lead),
    more.length > 0 &&
      h(
        "details",
        { class: "more", open: draft.unfolded.has(pointer), ontoggle },
        h(
          "summary",
          {},
          plain.length > 0 ? counted(more.length, "more field") : counted(more.length, "field"),
          h("span", { class: "hint" }, names),
        ),
        box(more),
      ),
  ];
}

/** Keys that the schema lacks: another analysis's sections, or slips. They are posted as they are. */
function otherKeys(draft, path, known) {
  const keys = Object.keys(draft.get(path) ?? {}).filter((key) => !known.includes(key));
  const entry = (key) =>
    h(
      "li",
      { class: "field", "data-pointer": pointerTo([...path, key]), tabindex: -1 },
      h(
        "span",
        {},
        h("code", {}, key),
        button(t("Remove"), () => draft.replace([...path, key], undefined, path), {
          class: "quiet",
          "aria-label": t("Remove {}", key),
        }),
      ),
    );
  return (
    keys.length > 0 &&
    h(
      "div",
      { class: "others" },
      h(
        "p",
        { class: "hint" },
        t("Also in the document, and sent as it is, though this form does not use it:"),
      ),
      h("ul", {}, keys.map(entry)),
    )
  );
}

/**
 * The form for the object at a path. Options: `partial` makes nothing required; `except` names
 * members that the caller shows itself; `lead` is a field to put first; `folded` shows no
 * field that is not in use; `plain` offers no upload under a table.
 */
export function objectForm(draft, path, field, { except = [], lead, folded, ...options } = {}) {
  const lists = parallelLists(field, draft.get(path));
  const all = members(field);
  const own = all
    .filter(({ key }) => !except.includes(key) && !lists.some((list) => list.key === key))
    .map((entry) => ({
      ...entry,
      required: entry.required && !options.partial,
      kind: hasShape(entry, draft.get([...path, entry.key])) ? entry.kind : "json",
    }));
  const sections = own.filter(isSection).sort(byOrder(ORDER));
  const present = sections.filter(
    (entry) =>
      entry.required ||
      isGroutingChoice(entry) ||
      (field.name === "Ground" && entry.key === "layers" && (draft.task || !options.partial)) ||
      (entry.key === "sounding" && needsSounding(draft, path)) ||
      draft.get([...path, entry.key]) != null,
  );
  const leading = folded ? [] : leadingKeys(field, draft.get(path));
  const fields = fieldSet(
    draft,
    path,
    own.filter((entry) => !isSection(entry)).sort(byOrder(["name", ...leading])),
    { folded, lead, leading },
  );
  return [
    fields,
    lists.length > 0 &&
      grid(
        draft,
        listSheet(draft, path, lists),
        labelOf(path),
        importing(draft, path, field.name),
      ),
    present.map((entry) => memberSection(draft, path, entry, options)),
    adders(
      draft,
      path,
      sections.filter((entry) => !present.includes(entry)),
    ),
    otherKeys(draft, path, [...all.map(({ key }) => key), ...except]),
  ];
}
