// One job: its progress while it lives, then its result.

import { get, isLive, pause, post, remove } from "../core/api.js";
import { jobSubject, jobTitle } from "../core/catalogue.js";
import { ask, button, fill, fold, h, notice, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { requestOf } from "../core/requests.js";
import { wording } from "../core/settings.js";
import { counted, figure, moment } from "../core/words.js";
import { caseButton, rowPicker } from "./as-case.js";
import { downloads } from "./downloads.js";
import { jobView } from "./figures.js";
import { jobTabs, pageHead, statusBadge } from "./heads.js";
import { nextSteps } from "./next-steps.js";
import { viewParts } from "./result.js";
import { batchRows } from "./rows.js";
import { curlPanel } from "./source.js";

const POLL_S = 0.7;

function progressPanel(first) {
  const bar = h("progress", { "aria-label": t("Progress") });
  const words = h("span");
  const trouble = h("div");
  const cancel = () =>
    post(first.links.cancel).then(
      () => fill(trouble),
      (error) => fill(trouble, problemNotice(error)),
    );
  const element = h(
    "section",
    { class: "section" },
    h("div", { class: "progress" }, words, bar, button(t("Cancel job"), cancel)),
    trouble,
  );
  function show({ kind, status, progress: { done, total, failed } }) {
    if (kind === "batch") Object.assign(bar, { max: total, value: done });
    const count =
      t("{} of {} done", figure(done), counted(total, "row")) +
      (failed ? t(", {} failed", figure(failed)) : "");
    words.textContent =
      status === "queued" ? t("Waiting for a worker…") : kind === "batch" ? count : t("Working…");
  }
  show(first);
  return { element, show, trouble };
}

/** Follows a live job to its end, through any outage, and then shows the page anew. */
async function follow(page, first, panel, rows) {
  let [now, lost] = [first, false];
  while (isLive(now)) {
    await pause(lost ? 3 : POLL_S);
    if (page.signal.aborted) return;
    try {
      now = await get(first.links.self, { signal: page.signal });
      if (lost) fill(panel.trouble);
      lost = false;
      panel.show(now);
      await rows?.refresh();
    } catch (error) {
      lost = true;
      fill(
        panel.trouble,
        error.mayPass
          ? notice("caution", t("The service does not answer just now. The job is not lost."))
          : problemNotice(error),
      );
      if (!error.mayPass) return;
    }
  }
  if (!page.signal.aborted) page.reload();
}

function withoutResult(ended) {
  if (ended.error) {
    return [
      problemNotice(ended.error),
      h("p", {}, h("a", { href: `#/jobs/${ended.id}/edit` }, t("Mend the input and run it again"))),
    ];
  }
  const { done, total } = ended.progress;
  const kept =
    ended.kind === "batch" &&
    t(" {} of its {} were done, and are kept.", figure(done), counted(total, "row"));
  return notice("info", t("This job was cancelled."), kept);
}

function housekeeping(ended) {
  const trouble = h("div");
  async function erase() {
    const effect =
      ended.kind === "operation"
        ? t("Its result and the files that it wrote will be gone for good. A file that you uploaded stays: delete it under Jobs, in Uploaded files.")
        : t("Its input and its result will be gone for good. Any file that you uploaded to fill in the form stays, under Jobs.");
    if (!(await ask(t("Delete this job?"), h("p", {}, effect), [t("Delete")]))) return;
    await remove(ended.links.self).then(
      () => (location.hash = "#/jobs"),
      (error) => fill(trouble, problemNotice(error)),
    );
  }
  const kept = ended.expires_at && t("This job is kept until {}.", moment(ended.expires_at));
  return [
    h(
      "div",
      { class: "actions" },
      h("span", { class: "hint" }, kept),
      button(t("Delete job"), erase, { class: "quiet" }),
    ),
    trouble,
  ];
}

export async function job(page, id) {
  const found = await get(`/v1/jobs/${id}`);
  const rows = found.kind === "batch" ? await batchRows(found) : null;
  const curl = fold(t("The same request as curl"), async () => {
    const request = await requestOf(found);
    return curlPanel(() => request).build();
  });
  const head = pageHead(
    jobTitle(found),
    statusBadge(found.status),
    jobTitle(found) !== jobSubject(found) && ` ${jobSubject(found)} ·`,
    ` ${moment(found.created_at)}`,
  );
  const tabs = jobTabs(found, t("Result"));

  if (isLive(found)) {
    const panel = progressPanel(found);
    follow(page, found, panel, rows);
    return [head, tabs, panel.element, rows?.element, h("div", { class: "folds" }, curl)];
  }
  if (found.status !== "succeeded") {
    return [
      head,
      tabs,
      downloads(found),
      withoutResult(found),
      rows?.element,
      h("div", { class: "folds" }, curl),
      housekeeping(found),
    ];
  }
  const result = await get(found.links.result);
  const view = jobView(page, found, result);
  return [
    head,
    tabs,
    downloads(found),
    view.verdict,
    view.warnings,
    nextSteps(result),
    view.summary,
    view.figures,
    rowPicker(found, result),
    view.tables,
    rows?.element,
    view.details,
    h("div", { class: "folds" }, curl),
    housekeeping(found),
  ];
}

/** The full result of one row of a batch. */
export async function row(page, id, index) {
  const read = (part) => get(`/v1/jobs/${id}/rows/${index}/${part}`, { signal: page.signal });
  const [result, view] = await Promise.all([read("result"), read(`view?${wording}`).then(viewParts)]);
  const title = t("Case {}", Number(index) + 1) + (result.name ? `: ${result.name}` : "");
  return [
    pageHead(title, h("a", { href: `#/jobs/${id}` }, t("Back to the batch"))),
    caseButton(t("Open as a case, with its plots and report"), () => read("document"), {
      class: "primary",
    }),
    h("div", { class: "verdict stack" }, view.verdict),
    view.warnings,
    view.summary,
    view.tables,
    h("div", { class: "folds" }, view.details),
  ];
}
