// Reads the OpenAPI schemas as fields, each of a kind that a control or a table can show.

import { hintText } from "./phrases.js";

let schemas = {};

export function useSpec(spec) {
  schemas = spec.components.schemas;
}

/** The field for a schema's name, or for any address that ends in it. */
export function schemaNamed(reference) {
  return describe({ $ref: reference });
}

function resolved(node) {
  const { $ref, anyOf, ...own } = node;
  if ($ref) {
    const name = $ref.split("/").at(-1);
    return { ...schemas[name], name, ...own };
  }
  if (!anyOf) return node;
  const [first, second] = anyOf.filter((choice) => choice.type !== "null").map(resolved);
  return { ...first, alternative: second, ...own };
}

function kindOf(node) {
  if (node.oneOf?.some((choice) => choice.properties?.step)) return "values";
  const types = [node.type ?? []].flat().filter((type) => type !== "null");
  if (types.length !== 1) return "json";
  if (node.enum || types[0] === "boolean") return "choice";
  if (types[0] === "object") return node.properties ? "object" : "json";
  if (types[0] === "array") {
    return (
      { object: "rows", number: "list", string: "list", choice: "list" }[
        kindOf(resolved(node.items ?? {}))
      ] ?? "json"
    );
  }
  return types[0] === "integer" ? "number" : types[0];
}

/** The kinds are number, string, choice, list, values, json, object and rows (a list of objects). */
export function describe(schema) {
  const node = resolved(schema);
  const kind = kindOf(node);
  const english = node["x-hint"] ?? node.description ?? "";
  return {
    kind,
    english,
    node,
    name: node.name,
    about: hintText(english),
    default: node.default,
    choices: (node.enum ?? [true, false]).filter((choice) => choice !== null),
    item: node.items && describe(node.items),
  };
}

/** An object's fields, each with its `key` and whether it is `required`. */
export function members(field) {
  const { properties = {}, required = [] } = field?.node ?? {};
  return Object.entries(properties)
    .filter(([, schema]) => !schema["x-submission-only"])
    .map(([key, schema]) => ({ ...describe(schema), key, required: required.includes(key) }));
}

export function member(field, key) {
  return members(field).find((entry) => entry.key === key);
}

export function isSection(field) {
  return field.kind === "object" || field.kind === "rows";
}

/**
 * The lists of an object that are read side by side, such as loads and settlements. An optional
 * one is among them where the object's `value` has it for each row, so that it keeps in step.
 */
export function parallelLists(field, value) {
  const lists = members(field).filter((entry) => entry.kind === "list");
  const needed = lists.filter((entry) => entry.required);
  if (needed.length < 2) return [];
  const rows = value?.[needed[0].key]?.length;
  const inStep = ({ key }) => rows > 0 && Array.isArray(value[key]) && value[key].length === rows;
  return lists.filter((entry) => entry.required || inStep(entry));
}

/** Whether objects of this kind fit one row each: they hold no readings, and no part that may be empty. */
export function fitsRow(field) {
  return members(field).every((entry) => {
    if (entry.kind !== "object") return entry.kind !== "list" && entry.kind !== "rows";
    const needed = members(entry).filter((inner) => inner.required);
    return needed.length > 0 && needed.every((inner) => !inner.item);
  });
}

/** The keys beside a field that one of its choices takes, as a curve's model takes parameters. */
export function parametersOf(field, choice) {
  const { required = [], optional = [] } = field.node["x-parameters"]?.[choice] ?? {};
  return [...required, ...optional];
}
