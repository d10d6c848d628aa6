import { call, fromWasm, hasCode, type VeilkitError } from "../error.js";
import { sleep } from "../host/abort.js";
import { Cached, type Load } from "../host/cache.js";
import { type ExchangeOptions, type Incoming, type Outgoing, Transport, toHeaders } from "../host/http.js";
import * as wasm from "../wasm/dap.js";
import type { TaskOptions } from "./types.js";

/** The Leader refused a report because it no longer has the key. */
export interface StaleKey {
  error: VeilkitError;
  /** A new report would have new keys, and could not be counted beside the old one. */
  mayReseal: boolean;
}

/** A task's traffic with its two aggregators. */
export class Aggregators {
  readonly #task: wasm.Task;
  readonly #transport: Transport;
  readonly #uploadHeaders: Headers;
  readonly #pinned: [wasm.Key, wasm.Key] | undefined;
  readonly #cached = [new Cached<wasm.Key>(), new Cached<wasm.Key>()] as const;

  constructor(task: wasm.Task, options: TaskOptions) {
    this.#task = task;
    this.#transport = new Transport(options);
    this.#uploadHeaders = toHeaders(options.headers, "headers");
    const [leader, helper] = [task.pinnedKey(wasm.Role.Leader), task.pinnedKey(wasm.Role.Helper)];
    this.#pinned = leader && helper && [leader, helper];
  }

  /** The Leader's key and the Helper's. */
  async keys(signal: AbortSignal | undefined): Promise<[wasm.Key, wasm.Key]> {
    return (
      this.#pinned ?? Promise.all([this.#key(wasm.Role.Leader, signal), this.#key(wasm.Role.Helper, signal)])
    );
  }

  /** Resolves to nothing if the Leader took the report. */
  async upload(report: unknown, signal: AbortSignal | undefined): Promise<StaleKey | undefined> {
    const request = call(() => this.#task.uploadRequest(report));
    try {
      const options = { headers: this.#uploadHeaders, signal };
      const stale = await this.#persist(request, options, (answer, attempts) => attempts.verdict(answer));
      if (!stale) return undefined;
      this.#forgetKeys();
      return { error: fromWasm(stale.error), mayReseal: stale.mayReseal && !this.#pinned };
    } catch (error) {
      // Janus 0.7 sends its errors without CORS headers, so a page sees a stale key as no answer.
      if (hasCode(error, "network")) this.#forgetKeys();
      throw error;
    }
  }

  #key(role: wasm.Role, signal: AbortSignal | undefined): Promise<wasm.Key> {
    const load: Load<wasm.Key> = (options) =>
      this.#persist(this.#task.keyRequest(role), options, (answer) => new wasm.Key(role, answer));
    return this.#cached[role].get(load, signal);
  }

  /** Both, since the Leader's word is the only sign that the Helper may have changed keys too. */
  #forgetKeys(): void {
    for (const key of this.#cached) key.forget();
  }

  /** Sends the same request for as long as the wasm says, and has `read` judge the last answer. */
  async #persist<T>(
    request: Outgoing,
    options: ExchangeOptions,
    read: (answer: Incoming, attempts: wasm.Attempts) => T,
  ): Promise<T> {
    const attempts = this.#task.attempts();
    try {
      for (;;) {
        const outcome = await this.#transport.exchange(request, options).catch((error: unknown) => {
          if (hasCode(error, "network")) return error;
          throw error;
        });
        const delay = call(() => attempts.nextDelay(outcome instanceof Error ? undefined : outcome));
        if (delay !== undefined) await sleep(delay, options.signal);
        else if (outcome instanceof Error) throw outcome;
        else return call(() => read(outcome, attempts));
      }
    } finally {
      attempts.free();
    }
  }
}
