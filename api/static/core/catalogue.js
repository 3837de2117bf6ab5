// What the service offers, read once.

import { get } from "./api.js";
import { hintText, t } from "./phrases.js";
import { useSpec } from "./schema.js";
import { learnUnits } from "./units.js";
import { learnWords, sentence, titleOf } from "./words.js";

/** Gains `analyses`, `examples`, `operations`, `exports`, `rowFigures` and `methodColumns`. */
export const catalogue = {};

export async function loadCatalogue() {
  if (catalogue.analyses) return;
  const paths = ["/openapi.json", "/v1/analyses", "/v1/examples", "/v1/operations", "/v1/exports"];
  const [spec, ...lists] = await Promise.all(paths.map((path) => get(path)));
  useSpec(spec);
  learnWords(spec);
  learnUnits(spec);
  Object.assign(catalogue, ...lists, {
    rowFigures: spec["x-row-figures"],
    methodColumns: spec["x-method-columns"],
  });
  for (const entry of catalogue.analyses) {
    Object.assign(entry, { title: titleOf(entry), description: hintText(entry.description) });
  }
  for (const entry of catalogue.examples) entry.title = hintText(entry.title) || entry.title;
  for (const entry of [...catalogue.operations, ...catalogue.exports]) entry.title = t(entry.title);
}

export function analysisNamed(name) {
  return catalogue.analyses.find((entry) => entry.name === name);
}

export function operationNamed(name) {
  return catalogue.operations.find((entry) => entry.name === name);
}

/** What a job does, in words. */
export function jobSubject(job) {
  if (job.operation) return operationNamed(job.operation)?.title ?? sentence(job.operation);
  const title = analysisNamed(job.analysis)?.title ?? t("Several analyses");
  return job.kind === "batch" ? t("Batch: {}", title) : title;
}

export function jobTitle(job) {
  return job.name?.trim() || jobSubject(job);
}
