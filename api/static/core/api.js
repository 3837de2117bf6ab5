// Requests to the public API.

import { saveFile } from "./dom.js";
import { apiKey, askForKey } from "./key.js";
import { t } from "./phrases.js";
import { language, units, wording } from "./settings.js";

const MOST_RETRIES = 5;
const KEY_REASONS = {
  key_required: t("This service needs an API key. Its operator can give you one."),
  key_unknown: t("The service does not know that key. Enter its secret alone, without its name."),
};

/** An RFC 9457 problem. A status of 0 means that the service did not answer. */
export class Problem extends Error {
  constructor({ detail, status = 0, code = "", errors = [] }) {
    super(detail);
    Object.assign(this, { status, code, errors });
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status > 500;
  }
}

export function pause(seconds) {
  return new Promise((resolve) => setTimeout(resolve, seconds * 1000));
}

async function problemOf(response) {
  const body = await response.json().catch(() => ({}));
  const detail = t("The service answered {} {}.", response.status, response.statusText);
  return new Problem({ detail, ...body, status: response.status });
}

/** A successful response, or a Problem. Asks for a key, and waits where the service asks it to. */
async function request(path, { headers, ...options } = {}, retries = MOST_RETRIES) {
  const key = apiKey();
  const signed = {
    ...headers,
    "Accept-Language": language,
    "Pilework-Units": units,
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  const response = await fetch(path, { ...options, headers: signed }).catch(() => {
    throw new Problem({
      detail: t("The service does not answer. Check that it is running, and try again."),
    });
  });
  if (response.ok) return response;
  const problem = await problemOf(response);
  const again = (left) => request(path, { headers, ...options }, left);
  if (problem.status === 401) {
    const reason = KEY_REASONS[problem.code] ?? problem.message;
    if (key !== apiKey() || (await askForKey(reason))) return again(retries);
  } else if (
    problem.mayPass &&
    !options.method &&
    retries > 0 &&
    response.headers.has("Retry-After")
  ) {
    await pause(Math.min(Number(response.headers.get("Retry-After")) || 1, 10));
    return again(retries - 1);
  }
  throw problem;
}

function waiting(seconds) {
  return seconds ? { Prefer: `wait=${seconds}` } : {};
}

export async function get(path, { wait, signal } = {}) {
  return (await request(path, { headers: waiting(wait), signal })).json();
}

export async function getText(path) {
  return (await request(path)).text();
}

export async function post(path, document, { wait } = {}) {
  const headers = { "Content-Type": "application/json", ...waiting(wait) };
  return (await request(path, { method: "POST", headers, body: JSON.stringify(document) })).json();
}

export async function remove(path) {
  await request(path, { method: "DELETE" });
}

export async function upload(file) {
  const options = {
    method: "POST",
    headers: { "Content-Type": "application/octet-stream" },
    body: file,
  };
  return (await request(`/v1/files?name=${encodeURIComponent(file.name)}`, options)).json();
}

/** Saves a file under the name that the service gives it. A plain link could not carry the key. */
export async function download(path, fallbackName) {
  const response = await request(path);
  const disposition = response.headers.get("Content-Disposition") ?? "";
  const encoded = /filename\*=UTF-8''(\S+)/.exec(disposition)?.[1];
  const name = encoded ? decodeURIComponent(encoded) : /filename="([^"]+)"/.exec(disposition)?.[1];
  saveFile(await response.blob(), name ?? fallbackName);
}

export function isLive(job) {
  return job.status === "queued" || job.status === "running";
}

/** The result of an operation on one upload, with worded warnings that keep their `english`. It leaves no job in the list. */
export async function readUpload(operation, id, options = {}) {
  let job = await post(operation.url, { files: { [operation.files[0]]: id }, options }, { wait: 20 });
  while (isLive(job)) {
    await pause(0.5);
    job = await get(job.links.self, { wait: 20 });
  }
  try {
    if (job.error) throw new Problem(job.error);
    const result = job.result ?? (await get(job.links.result));
    if (result.warnings.length === 0 || (language === "en" && units === "si")) return result;
    const { warnings } = await get(`${job.links.exports.figures}?${wording}`);
    return { ...result, warnings: warnings.map((own, n) => ({ ...own, english: result.warnings[n].message })) };
  } finally {
    // One that is left behind only waits to expire.
    await remove(job.links.self).catch(() => {});
  }
}
