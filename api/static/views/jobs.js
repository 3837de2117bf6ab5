// The list of past and live jobs.

import { get, isLive, pause } from "../core/api.js";
import { jobSubject, jobTitle } from "../core/catalogue.js";
import { button, fill, h, problemNotice } from "../core/dom.js";
import { t } from "../core/phrases.js";
import { counted, figure, moment } from "../core/words.js";
import { pageHead, statusBadge } from "./heads.js";
import { uploads } from "./uploads.js";

const REFRESH_S = 2;

function standing(job) {
  const { done, total, failed } = job.progress;
  const rows = done < total ? t("{} of {}", figure(done), counted(total, "row")) : counted(total, "row");
  return [
    statusBadge(job.status),
    job.kind === "batch" &&
      h("span", { class: "hint" }, ` ${rows}`, failed > 0 && t(", {} failed", figure(failed))),
  ];
}

export async function jobs(page) {
  const list = h("ul", { class: "jobs" });
  const foot = h("div", { class: "stack" });
  const live = new Map();

  function entry(job) {
    const state = h("span", {}, standing(job));
    if (isLive(job)) live.set(job.id, state);
    return h(
      "li",
      {},
      h("a", { href: `#/jobs/${job.id}` }, jobTitle(job)),
      h("span", { class: "hint" }, jobTitle(job) !== jobSubject(job) && jobSubject(job)),
      state,
      h("time", { class: "hint", datetime: job.created_at }, moment(job.created_at)),
    );
  }

  async function load(path) {
    const found = await get(path);
    const entries = found.jobs.map(entry);
    list.append(...entries);
    const older = async () => {
      fill(foot);
      await load(found.next).then(
        (first) => first?.firstChild.focus(),
        (error) => fill(foot, problemNotice(error)),
      );
    };
    fill(foot, found.next && h("div", { class: "actions" }, button(t("Older jobs"), older)));
    return entries[0];
  }

  async function keepFresh() {
    for (await pause(REFRESH_S); !page.signal.aborted; await pause(REFRESH_S)) {
      const found = live.size > 0 && (await get("/v1/jobs").catch(() => null));
      for (const job of found?.jobs ?? []) {
        if (live.has(job.id)) fill(live.get(job.id), standing(job));
        if (!isLive(job)) live.delete(job.id);
      }
    }
  }

  const any = await load("/v1/jobs");
  keepFresh();
  return [
    pageHead(t("Jobs"), t("Newest first. Open one to see its result, or to edit and rerun it.")),
    any
      ? [list, foot]
      : h("p", {}, t("There are none yet. "), h("a", { href: "#/" }, t("Start a calculation."))),
    uploads(),
  ];
}
