// The page on which a document is edited and run.

import { get, post } from "../core/api.js";
import {
  analysisNamed,
  catalogue,
  jobSubject,
  jobTitle,
  operationNamed,
} from "../core/catalogue.js";
import { button, fill, fold, h, problemNotice } from "../core/dom.js";
import { hintText, t } from "../core/phrases.js";
import { isBatch, requestOf, routeOf } from "../core/requests.js";
import { carryFrom, isOnCarried, putGround } from "../form/carried.js";
import { documentForm } from "../form/case.js";
import { alsoCounted, casePath } from "../form/counted.js";
import { Draft, handedOver } from "../form/draft.js";
import { elementAt, focusOn, showFaults } from "../form/faults.js";
import { operationForm } from "../form/operation.js";
import { picture } from "../form/picture.js";
import { siteForm } from "../form/site.js";
import { jobTabs, pageHead } from "./heads.js";
import { curlPanel, jsonPanel } from "./source.js";

/** Within this time, a fault that only a worker finds still comes back to the form. */
const WAIT_S = 5;

/** A worker points into an operation's options; the gateway into its whole body. */
function inDocument(faults, operation) {
  const outside = (pointer) => operation && pointer && !/^\/(files|options)(\/|$)/.test(pointer);
  return faults.map((fault) =>
    outside(fault.pointer) ? { ...fault, pointer: `/options${fault.pointer}` } : fault,
  );
}

/**
 * The form for a request. Settings: `faults` to show at first; the `pointer` of a field to go to;
 * `task`, for the steps of one; `grounded`, to take the carried ground; `rerun`, to carry on any
 * change to a ground that is the carried one; and `onchange`, which takes the document.
 */
export function editor(page, { document: original, operation }, settings = {}) {
  const { faults = [], pointer: wanted, task = false, grounded = false, onchange } = settings;
  const draft = Object.assign(new Draft(page.address, original), { task });
  const onGround = (act) => act(draft.document, casePath(draft.document), operation);
  if (grounded) onGround(putGround);
  draft.carries = grounded || (settings.rerun && !draft.document.cases && onGround(isOnCarried));
  const sketch = picture(draft, operation);
  const counted = h("span", { class: "counted" });
  const goTo = (pointer) => {
    const target = pointer && elementAt(body, pointer);
    if (target) focusOn(target);
    return target;
  };
  const form = () => {
    if (!operation) return documentForm(draft);
    return (task ? siteForm : operationForm)(draft, operationNamed(operation));
  };
  const request = () => ({ document: draft.document, operation });
  const trouble = h("div", { class: "trouble", tabindex: -1 });
  const body = h("div", { class: "stack" });
  const run = h("button", { class: "primary" }, t("Run"));
  const undo = button(t("Undo"), () => draft.undo(), { title: t("Take back the last change") });
  const discard = button(t("Discard changes"), () => draft.discard());
  const state = h("span", { class: "hint", role: "status" });
  const json = jsonPanel(draft);
  const curl = curlPanel(request);
  const resumed = h("p", { class: "notice", hidden: !draft.changed }, t("The form holds changes that you made before, and have not run."));
  let running = false;

  draft.onchange = () => {
    const { changed } = draft;
    undo.hidden = !draft.canUndo;
    discard.hidden = !changed;
    resumed.hidden ||= !changed;
    state.textContent = changed ? t("Changed, not yet run") : "";
    onchange?.(draft.document);
    if (draft.carries) onGround(carryFrom);
    sketch.refresh();
    fill(counted, alsoCounted(draft));
    json.refresh();
    curl.refresh();
  };
  draft.show = goTo;
  draft.redraw = (pointer) => {
    fill(body, form());
    fill(trouble, showFaults(body, draft));
    if (!goTo(pointer) && document.activeElement === document.body) run.focus({ preventScroll: true });
  };

  async function submit(event) {
    event.preventDefault();
    if (running || !json.apply()) return;
    running = true;
    state.textContent = t("Running…");
    try {
      if (!(await draft.uploadsArrive())) throw new Error(t("Not run: the file was not taken in."));
      const job = await post(routeOf(request()), draft.document, {
        wait: isBatch(draft.document) ? 0 : WAIT_S,
      });
      if (page.signal.aborted) return;
      draft.forget();
      location.hash = `#/jobs/${job.id}`;
    } catch (error) {
      running = false;
      draft.faults = inDocument(error.errors ?? [], operation);
      if (draft.faults.length > 0) draft.firstRows.clear();
      draft.onchange();
      draft.redraw();
      if (draft.faults.length === 0) fill(trouble, problemNotice(error));
      const only = draft.faults.length === 1 && body.querySelector("[aria-invalid]");
      focusOn(only || trouble);
    }
  }

  const onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      event.currentTarget.requestSubmit();
    }
  };
  if (!draft.changed) draft.faults = inDocument(faults, operation);
  if (wanted) {
    draft.revealed.add(wanted);
    page.onshown = () => goTo(wanted);
  }
  draft.redraw();
  draft.onchange();
  return h(
    "form",
    { class: "stack", onsubmit: submit, onkeydown },
    trouble,
    resumed,
    h("div", { class: "workbench" }, body, sketch.element),
    h(
      "div",
      { class: "folds" },
      fold(t("Edit as JSON"), json.build),
      fold(t("The same request as curl"), curl.build),
    ),
    h("div", { class: "runbar" }, run, undo, discard, state, counted),
  );
}

/** Links to the other examples of an analysis. */
function otherExamples(analysis, title) {
  const others = catalogue.examples.filter(
    (entry) => entry.analysis === analysis && entry.title !== title,
  );
  const link = (entry) =>
    h(
      "li",
      {},
      h("a", { href: `#/examples/${entry.name}` }, entry.title),
      entry.kind === "batch" && t(" (a batch)"),
    );
  return (
    others.length > 0 &&
    h(
      "details",
      { class: "more" },
      h("summary", {}, t("Other examples")),
      h("ul", { class: "links" }, others.map(link)),
    )
  );
}

/** The editor under the title of the document's analysis, which the user may change. */
function titled(page, document, advice, examples) {
  const head = pageHead("", "");
  const onchange = (now) => {
    const analysis = analysisNamed((now.case ?? now).analysis);
    head.firstChild.textContent = analysis?.title ?? t("New calculation");
    head.lastChild.textContent = `${analysis?.description ?? ""} ${advice}`;
  };
  return [head, examples, editor(page, { document }, { onchange })];
}

function fromExample(page, analysis, example) {
  const document = example.name ? { ...example, name: hintText(example.name) || example.name } : example;
  return titled(
    page,
    document,
    t("The form starts from an example."),
    otherExamples(analysis, document.name),
  );
}

export function known(entry) {
  if (!entry) throw new Error(t("There is nothing at this address."));
  return entry;
}

export function editAnalysis(page, name) {
  const analysis = known(analysisNamed(name));
  return fromExample(page, name, analysis.example);
}

export async function editExample(page, name) {
  const entry = known(
    catalogue.examples.find((example) => example.name === name),
  );
  return fromExample(page, entry.analysis, await get(entry.url));
}

export function editOperation(page, name) {
  const { title } = known(operationNamed(name));
  return [pageHead(title), editor(page, { document: { files: {}, options: {} }, operation: name })];
}

export function editHandedOver(page, id) {
  const document = handedOver(id);
  if (!document)
    throw new Error(t("A draft lasts only as long as its tab. Once it is run, it is under Jobs."));
  return titled(page, document, t("Check the form, add what it lacks, and run it."));
}

export async function editJob(page, id, pointer) {
  const job = await get(`/v1/jobs/${id}`);
  const about = t("{}. Running it makes a new job, and this one stays as it is.", jobSubject(job));
  const request = await requestOf(job);
  const judged = job.kind === "case" && job.analysis === "capacity" && request.document.design != null;
  return [
    pageHead(jobTitle(job), about),
    jobTabs(job, t("Edit and rerun")),
    editor(page, request, {
      faults: job.error?.errors,
      pointer,
      task: judged || job.operation === "design" || job.operation === "check",
      rerun: true,
    }),
  ];
}
