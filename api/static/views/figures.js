// A finished job's view and plots, which a worker makes.

import { get } from "../core/api.js";
import { operationNamed } from "../core/catalogue.js";
import { button, fill, h, notice, saveFile } from "../core/dom.js";
import { pathOf, pointerTo } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { members, schemaNamed } from "../core/schema.js";
import { wording } from "../core/settings.js";
import { warningList } from "../core/warnings.js";
import { labelOf, placeOf } from "../core/words.js";
import { rowOpener } from "./as-case.js";
import { viewParts } from "./result.js";

/** As an image, a drawing can neither run nor load anything. */
function plot({ id, title, svg }) {
  const save = () => saveFile(new Blob([svg], { type: "image/svg+xml" }), `${id}.svg`);
  const image = h("img", {
    src: `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`,
    alt: title,
  });
  return h(
    "figure",
    {},
    h(
      "figcaption",
      {},
      h("span", {}, title),
      button("SVG", save, { class: "quiet", "aria-label": t("Download {} as SVG", title) }),
    ),
    image,
  );
}

/** A warning that points to an operation's option ends with a link to that field at `edit`. */
function linkingOptions(warnings = [], operation, edit) {
  const schema = operationNamed(operation) && schemaNamed(operationNamed(operation).options_schema);
  return warnings.map((entry) => {
    const option = members(schema).find(({ key }) => entry.pointer === `/${key}`);
    if (!option) return entry;
    const link = h("a", { href: `${edit}/options${entry.pointer}` }, t("Enter it: {}", labelOf(option.key)));
    return { ...entry, message: [entry.message, " ", link] };
  });
}

/** For a design or a model's check: a link to each field that an incomplete pile or column lacks. */
function missingLinks({ schedule, piles, boreholes }, edit) {
  const verdicts = schedule ?? (boreholes && piles?.map(({ verdict }) => verdict)) ?? [];
  const pointers = verdicts.flatMap((one) => (one?.status === "pass" ? [] : (one?.missing ?? [])));
  // Layers are counted within each log, so a layer's field leads to the ground as a whole.
  const paths = pointers.map(({ pointer }) => pathOf(pointer.replace(/^(\/ground)\/(layers|sounding).*/, "$1")));
  const link = ([path]) => {
    const pointer = path.length === 1 && path[0] === "ground" ? "/files/ground" : `/options/case${pointerTo(path)}`;
    return h("a", { href: edit + pointer }, t("Enter it: {}", placeOf(path)));
  };
  const links = [...Map.groupBy(paths, pointerTo).values()].map(link);
  return links.length > 0 && notice("incomplete", h("div", { class: "actions" }, links));
}

/** The places of the view's parts and of the `figures`, which fill when they come. */
export function jobView(page, job, result) {
  const places = {
    verdict: h("div", { class: "verdict stack" }),
    warnings: h("div", { class: "stack" }),
    summary: h("div"),
    figures: h("div", { class: "figures" }),
    tables: h("div", { class: "stack" }),
    details: h("div", { class: "folds" }),
  };
  async function draw() {
    fill(places.figures, h("p", { class: "hint waiting", role: "status" }, t("Preparing the result…")));
    try {
      const view = await get(`${job.links.self}/exports/figures?${wording}`, {
        signal: page.signal,
      });
      const links = { edit: `#/jobs/${job.id}/edit`, opener: rowOpener(job, result) };
      const warnings = linkingOptions(view.warnings ?? result.warnings, job.operation, links.edit);
      const parts = { ...viewParts({ ...view, warnings }, links), figures: view.figures.map(plot) };
      parts.verdict.splice(1, 0, missingLinks(result, links.edit));
      for (const [name, place] of Object.entries(places)) fill(place, parts[name]);
    } catch (error) {
      const text = t("The verdict and the figures could not be shown. {} ", error.message);
      fill(places.warnings, warningList(result.warnings));
      fill(places.figures, notice("caution", text, button(t("Try again"), draw)));
    }
  }
  draw();
  return places;
}
