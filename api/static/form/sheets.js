// Two shapes of data seen as one table: a list of objects, and lists that run side by side.

import { isObject, pointerTo, setAt } from "../core/paths.js";
import { members, parametersOf } from "../core/schema.js";
import { keyAt, retyped } from "../core/units.js";
import { labelWithUnit } from "../core/words.js";
import { layerColumns, precedence } from "./leading.js";

// Rows whose figures are in the unit of what another cell names, by the name of their schema.
const NAMED_UNITS = {
  UncertainInput: { by: "path", keys: ["mean", "sd", "low", "high"] },
  OutputLimit: { by: "output", keys: ["at_least", "at_most"] },
};

/** A column's label and unit, after the label of any part that it belongs to. */
export function columnName({ path }, { keys }) {
  return keys.map((_, index) => labelWithUnit([...path, ...keys.slice(0, index + 1)])).join(" ");
}

/** A list of objects. The members of a nested object are columns too, under its name. */
export function objectSheet(draft, path, field) {
  const rows = draft.get(path) ?? [];
  const all = members(field.item).flatMap((entry) =>
    entry.kind === "object"
      ? members(entry).map((inner) => ({
          ...inner,
          required: false,
          keys: [entry.key, inner.key],
          leads: inner.required,
        }))
      : [{ ...entry, keys: [entry.key] }],
  );
  const flag = (column) => pointerTo([...path, "*", ...column.keys]);
  const used = (column) =>
    draft.revealed.has(flag(column)) ||
    rows.some((_, row) => draft.wants([...path, row, ...column.keys]));
  const siblings = (column) =>
    all.filter((other) => column.keys.length > 1 && other.keys[0] === column.keys[0]);
  const reveal = (columns) => columns.forEach((column) => draft.revealed.add(flag(column)));
  const kept = all.filter((column) => column.required || used(column) || all.length <= 8);
  reveal(kept);
  const read = field.item.name === "Layer" ? layerColumns(draft, path) : [];
  const columns = all.filter((column) => kept.includes(column) || read.includes(column.keys[0]));
  // Without a method, the columns that were offered stay as the table fills.
  if (!draft.get([...path.slice(0, -2), "method"])) reveal(columns);
  const { by, keys: inItsUnit = [] } = NAMED_UNITS[field.item.name] ?? {};
  const namedKey = (row) => keyAt(draft.get([...path, row, by]));
  return {
    path,
    all,
    columns,
    /** For a cell that takes the unit of what its row names, the key with that unit. */
    unitKey: (row, column) => (inItsUnit.includes(column.keys[0]) ? namedKey(row) : undefined),
    length: rows.length,
    remark: field.item.name === "Layer" && precedence(draft, path, columns),
    cell: (row, column) => [...path, row, ...column.keys],
    rowPointer: (row) => pointerTo([...path, row]),
    addColumn: (column) => reveal([column, ...siblings(column).filter((other) => other.leads)]),
    /** Brings in the columns that a choice needs, and says whether there were any. */
    follow(column, choice) {
      const needed = siblings(column).filter(
        (other) => parametersOf(column, choice).includes(other.key) && !columns.includes(other),
      );
      reveal(needed);
      return needed.length > 0;
    },
    write(row, column, value) {
      for (const key of column.keys[0] === by ? inItsUnit : []) {
        const cell = [...path, row, key];
        setAt(draft.document, cell, retyped(draft.get(cell), namedKey(row), keyAt(value)));
      }
      setAt(draft.document, [...path, row, ...column.keys], value);
      const part = [...path, row, column.keys[0]];
      const left = column.keys.length > 1 && draft.get(part);
      if (isObject(left) && Object.keys(left).length === 0) setAt(draft.document, part, undefined);
    },
    insert(row) {
      if (!draft.get(path)) setAt(draft.document, path, []);
      draft.get(path).splice(row, 0, {});
    },
    remove(row) {
      rows.splice(row, 1);
      if (rows.length === 0 && !field.required) setAt(draft.document, path, undefined);
    },
    clear() {
      setAt(draft.document, path, []);
      forgetColumns(draft, path);
    },
  };
}

/** Lets the columns of a table follow its new content. */
export function forgetColumns(draft, path) {
  for (const pointer of draft.revealed) {
    if (pointer.startsWith(`${pointerTo(path)}/`)) draft.revealed.delete(pointer);
  }
}

/** The parallel lists of the object at a path. */
export function listSheet(draft, path, lists) {
  const columns = lists.map((list) => ({
    ...list.item,
    key: list.key,
    about: list.about,
    required: true,
    keys: [list.key],
  }));
  const each = (change) =>
    columns.forEach(({ keys }) => {
      const list = draft.get([...path, ...keys]) ?? [];
      change(list);
      const optional = !lists.find(({ key }) => key === keys[0]).required;
      setAt(draft.document, [...path, ...keys], optional && list.length === 0 ? undefined : list);
    });
  return {
    path,
    all: columns,
    columns,
    length: Math.max(...columns.map(({ keys }) => draft.get([...path, ...keys])?.length ?? 0)),
    cell: (row, column) => [...path, ...column.keys, row],
    follow: () => false,
    unitKey: () => undefined,
    write: (row, column, value) => setAt(draft.document, [...path, ...column.keys, row], value),
    insert: (row) => each((list) => list.splice(row, 0, null)),
    remove: (row) => each((list) => list.splice(row, 1)),
    clear: () => each((list) => list.splice(0)),
  };
}
