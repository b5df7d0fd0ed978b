/** Requests to the server. Addresses are relative to this file, so any path prefix works. */

import { t, worded } from "./text.js";

/** @param {string} path */
export function address(path) {
  return new URL(`../../${path}`, import.meta.url);
}

export class ApiError extends Error {
  /**
   * @param {number} status 0 if the server could not be reached.
   * @param {{ message?: string, code?: string, field?: string | null }} body
   */
  constructor(status, body = {}) {
    const { message, code } = body;
    super(message ? worded(message, code) : t(status ? "error.status" : "error.offline", { status }));
    this.status = status;
    /** @type {Record<string, any>} */
    this.body = body;
    this.field = body.field ?? null;
  }

  /** Whether the link or key is no good, so that trying again cannot help. */
  get refused() {
    return [401, 403, 404].includes(this.status);
  }

  /** Whether the same request would only get the same reply. */
  get final() {
    return this.refused || this.status === 409 || this.status === 422;
  }
}

/**
 * @typedef {{ token?: string, method?: string, body?: object, signal?: AbortSignal }} Options
 *   A Blob body is sent as it is.
 */

/**
 * @param {string} path
 * @param {Options} options
 * @returns {Promise<Blob>}
 */
export async function request(path, { token, body, signal, method = body ? "POST" : "GET" } = {}) {
  if (token && !/^[ -~]+$/.test(token)) throw new ApiError(401);
  const raw = body instanceof Blob;
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  if (body) headers.set("Content-Type", raw ? "application/jsonl" : "application/json");
  // A phone that changes networks can leave a request hanging for minutes.
  const late = AbortSignal.timeout(raw || /(transcript|export|replan)$/.test(path) ? 600_000 : 30_000);
  const either = new AbortController();
  signal?.throwIfAborted();
  for (const each of [late, signal]) each?.addEventListener("abort", () => either.abort());
  const offline = () => Promise.reject(new ApiError(0));
  const options = { method, headers, signal: either.signal, body: raw ? body : JSON.stringify(body) };
  const response = await fetch(address(path), { ...options, cache: "no-store" }).catch(offline);
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => ({})));
  return response.blob().catch(offline);
}

/**
 * @param {string} path
 * @param {Options} [options]
 * @returns {Promise<any>}
 */
export async function api(path, options) {
  const text = await (await request(path, options)).text();
  return text ? JSON.parse(text) : null;
}

/**
 * Like `api`, but waits out an unreachable server. Only a refusal is thrown.
 * @param {string} path
 * @param {Options} options
 * @param {() => void} delayed Called after each failed attempt.
 */
export async function patiently(path, options, delayed) {
  for (;;) {
    try {
      return await api(path, options);
    } catch (error) {
      if (error instanceof ApiError && error.final) throw error;
      delayed();
      await pause(2000);
    }
  }
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
