// The pile in its ground, drawn from the form as it is typed.

import { fill, h } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { amount, choiceOf, unitOf } from "../core/words.js";
import { fromSi, toSi } from "../core/units.js";

const [WIDTH, HEIGHT, MARGIN, LEFT, AXIS] = [300, 440, 22, 40, 92];
const LONGEST_NAME = 24;
const FAMILIES = ["fill", "rock", "gravel", "sand", "clay", "silt", "muck"];

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

function number(value) {
  return Number.isFinite(value) ? value : null;
}

function strataOf(ground) {
  let depth = 0;
  return (Array.isArray(ground?.layers) ? ground.layers : [])
    .filter((layer) => number(layer?.thickness_m) > 0)
    .map((layer) => ({ layer, top: depth, bottom: (depth += layer.thickness_m) }));
}

function nameOf({ name, description, soil }) {
  const kind = description ?? (typeof soil === "string" ? choiceOf(soil) : "");
  return String(name ?? "").length > 4 ? String(name) : `${name ?? ""} ${kind}`.trim();
}

function shortened(text) {
  const room = /[一-鿿]/.test(text) ? LONGEST_NAME / 2 : LONGEST_NAME;
  return text.length > room ? `${text.slice(0, room - 1)}…` : text;
}

function depthLabel(depth, y) {
  const text = String(Number(fromSi("depth_m", depth).toFixed(1)));
  return svg("text", { x: LEFT - 5, y: y + 4, "text-anchor": "end" }, text);
}

function stratumShapes({ layer, top, bottom }, y) {
  const height = y(bottom) - y(top);
  const family = FAMILIES.find((name) => String(layer.soil).includes(name)) ?? "other";
  return [
    svg("rect", { class: `soil ${family}`, x: LEFT, y: y(top), width: WIDTH - LEFT, height }),
    height > 11 && [
      depthLabel(bottom, y(bottom)),
      svg("text", { x: AXIS + 36, y: y(top) + height / 2 + 4 }, shortened(nameOf(layer))),
    ],
  ];
}

/** A sounding's readings of q_c, as [depth, value]. */
function conePoints(sounding) {
  const { depth_m, qc_mpa } = sounding ?? {};
  if (!Array.isArray(depth_m) || !Array.isArray(qc_mpa)) return [];
  return depth_m.map((depth, row) => [depth, qc_mpa[row]]).filter((pair) => pair.every(Number.isFinite));
}

/** A few depths down to `bottom` that are round in the unit shown. */
function roundDepths(bottom) {
  const shown = fromSi("depth_m", bottom);
  const step = [1, 2, 5, 10, 20, 50].find((size) => shown / size <= 8) ?? shown / 8;
  return Array.from({ length: Math.floor(shown / step) }, (_, index) => toSi("depth_m", (index + 1) * step));
}

function coneShapes(points, y, alone) {
  const [left, room] = [AXIS + 34, WIDTH - AXIS - 40];
  const most = points.reduce((greatest, [, qc]) => Math.max(greatest, qc), 0.1);
  const [top, bottom] = [points[0][0], points.at(-1)[0]];
  const trace = points.map(([depth, qc]) => `${(left + (room * qc) / most).toFixed(1)},${y(depth).toFixed(1)}`);
  const scale = `${Number(fromSi("qc_mpa", most).toPrecision(3))} ${unitOf("qc_mpa")}`;
  return [
    alone && [
      svg("rect", { class: "soil", x: LEFT, y: y(top), width: WIDTH - LEFT, height: Math.max(y(bottom) - y(top), 0) }),
      roundDepths(bottom).map((depth) => depthLabel(depth, y(depth))),
    ],
    svg("polyline", { class: "cone", points: trace.join(" ") }),
    svg("text", { x: left, y: 11 }, "qc 0"),
    svg("text", { x: WIDTH, y: 11, "text-anchor": "end" }, scale),
  ];
}

function pileShapes({ pile, grouting }, head, toe, y) {
  const half = Math.min(5 + 6 * Math.max(number(pile.diameter_m) ?? 0.6, 0), 20);
  const box = (kind, top, wider) =>
    svg("rect", {
      class: kind,
      x: AXIS - half - wider,
      y: y(top),
      width: 2 * (half + wider),
      height: Math.max(y(toe) - y(top), 0),
    });
  const grouted = Math.max(toe - (number(grouting?.shaft_length_m) ?? Infinity), head, 0);
  const bell = toe - (number(pile.bell_height_m) ?? (toe - head) / 25);
  return [
    grouting && grouting.shaft !== false && box("grout", grouted, 4),
    grouting &&
      grouting.base !== false &&
      svg("circle", { class: "grout", cx: AXIS, cy: y(toe), r: half + 7 }),
    pile.base_diameter_m > pile.diameter_m && box("shaft", bell, 7),
    box("shaft", head, 0),
  ];
}

function toeLine(toe, strata, cone) {
  const depth = amount(Number(toe.toPrecision(12)), "depth_m");
  const bearing = strata.find(({ bottom }) => bottom > toe);
  if (bearing) return t("The toe is at {}, in the layer “{}”.", depth, nameOf(bearing.layer) || "–");
  if (cone.length === 0) return t("The toe is at {}, with no layer under it.", depth);
  return cone.at(-1)[0] > toe
    ? t("The toe is at {}, within the sounding.", depth)
    : t("The toe is at {}, with no reading under it.", depth);
}

/** The drawing of a case, with a line that says where the toe is. An `unsized` pile has only a head. */
export function drawing(single, unsized = false) {
  const { pile, ground } = single ?? {};
  const strata = strataOf(ground);
  const head = number(pile?.head_depth_m) ?? 0;
  const toe = number(pile?.length_m) > 0 ? head + pile.length_m : null;
  const cone = conePoints(ground?.sounding);
  if (strata.length === 0 && cone.length === 0 && toe === null) {
    return h("p", { class: "hint" }, t("The pile is drawn here in its ground, as you type."));
  }
  const water = number(ground?.water_depth_m);
  const top = Math.min(0, head, water ?? 0);
  const end = Math.max(strata.at(-1)?.bottom ?? 0, cone.at(-1)?.[0] ?? 0, toe ?? head, 1);
  const y = (depth) => MARGIN + ((depth - top) / (end - top)) * (HEIGHT - 2 * MARGIN);
  return [
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": t("The pile in its ground") },
      svg("text", { x: LEFT - 5, y: 11, "text-anchor": "end" }, unitOf("depth_m")),
      depthLabel(0, y(0)),
      strata.map((stratum) => stratumShapes(stratum, y)),
      cone.length > 0 && coneShapes(cone, y, strata.length === 0),
      water !== null &&
        water <= end && [
          svg("path", { class: "water", d: `M${LEFT} ${y(water)}H${WIDTH}` }),
          svg("path", { class: "level", d: `M${LEFT + 12} ${y(water)}l-5 -8h10z` }),
        ],
      toe !== null && pileShapes(single, head, toe, y),
      unsized && pile && svg("g", { class: "unsized" }, pileShapes({ pile }, head, head + (end - head) / 2, y)),
    ),
    toe !== null && h("p", { class: "hint" }, toeLine(toe, strata, cone)),
    unsized && pile && h("p", { class: "hint" }, t("The heads are at a depth of {}.", amount(Number(head.toFixed(3)), "depth_m"))),
  ];
}
