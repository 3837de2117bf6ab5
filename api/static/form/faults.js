// Puts each fault that the service found at its field.

import { bullets, button, h, newId, notice } from "../core/dom.js";
import { pathOf } from "../core/paths.js";
import { t } from "../core/phrases.js";
import { counted, placeOf } from "../core/words.js";

/** The element for a pointer, or else for the nearest part that holds it. */
export function elementAt(root, pointer) {
  for (let rest = pointer; rest; rest = rest.slice(0, Math.max(rest.lastIndexOf("/"), 0))) {
    const found = [...root.querySelectorAll(`[data-pointer="${CSS.escape(rest)}"]`)].at(-1);
    if (found) return found;
    // A table has a cell for each member of a nested object, and none for the whole of it.
    const cell =
      rest === pointer && root.querySelector(`td > [data-pointer^="${CSS.escape(rest)}/"]`);
    if (cell) return cell;
  }
  return null;
}

export function focusOn(element) {
  const folded = element.closest("details");
  if (folded) folded.open = true;
  const target = element.matches("input, select, [tabindex]")
    ? element
    : element.querySelector("input:not([hidden]), select, button");
  target?.focus();
}

function mark(element, fault) {
  const row = element.closest("tr");
  const path = pathOf(fault.pointer);
  const column = row && element !== row && element.getAttribute("aria-label");
  const item =
    !row &&
    element.matches("input.list") &&
    /^\d+$/.test(path.at(-1)) &&
    t("Value {}", Number(path.at(-1)) + 1);
  const inner =
    element.matches("section") && element.dataset.pointer !== fault.pointer && placeOf(path);
  const place = column || item || inner;
  const message = h("p", { class: "fault", id: newId() }, place && `${place}: `, fault.detail);
  const holder = row
    ? h("tr", { class: "fault-row" }, h("td", { colspan: row.cells.length }, message))
    : message;
  const field = element.closest(".field");
  if (row) row.after(holder);
  else if (field)
    (field.querySelector(".faults") ?? field.appendChild(h("div", { class: "faults" }))).append(
      holder,
    );
  else element.querySelector("header").after(holder);
  if (!element.matches("input, select")) return;
  const described = element.getAttribute("aria-describedby") ?? "";
  element.setAttribute("aria-invalid", "true");
  element.setAttribute("aria-describedby", `${message.id} ${described}`.trim());
  return () => {
    // The message keeps its place, so that the form does not jump under the pointer.
    holder.classList.add("mended");
    element.removeAttribute("aria-invalid");
    element.setAttribute("aria-describedby", described);
  };
}

/** The service speaks of JSON's quotes and of files' ids, which the form does not have. */
function reworded(fault, element, value) {
  if (element.matches('.field[data-pointer^="/files/"]') && value == null) {
    return { ...fault, detail: t("Choose a file.") };
  }
  if (!element.matches("input.number, input.list")) return fault;
  if (typeof value === "string" && element.dataset.numeric) {
    const advice = [
      t("{} is not a number.", `"${value}"`),
      value.includes(",")
        ? t("Use a point for decimals and no comma for thousands.")
        : t("Write it without a unit."),
      element.matches(".list") && t("Put a space between values."),
    ];
    return { ...fault, detail: advice.filter(Boolean).join(" ") };
  }
  return fault;
}

/** Marks the draft's faults in the form, and gives a summary that leads to each. */
export function showFaults(root, draft) {
  const lines = draft.faults.map((found) => {
    const element = elementAt(root, found.pointer);
    // A task has no parts named Options and Case.
    const place = placeOf(pathOf(draft.task ? found.pointer.replace(/^\/options(\/case)?(?=\/)/, "") : found.pointer));
    if (!element) return [place && `${place}: `, found.detail];
    const fault = reworded(found, element, draft.get(pathOf(found.pointer)));
    const unmark = mark(element, fault);
    const mend = () => {
      unmark();
      draft.faults = draft.faults.filter((other) => other !== found);
    };
    if (unmark) element.addEventListener("input", mend, { once: true });
    return [button(place, () => focusOn(element), { class: "link" }), ": ", fault.detail];
  });
  return (
    lines.length > 0 &&
    notice(
      "fail",
      h("strong", {}, t("Not run: {} in the input.", counted(lines.length, "fault"))),
      bullets(lines),
    )
  );
}
