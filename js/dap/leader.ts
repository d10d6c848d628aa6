import { call, fromWasm, hasCode, type VeilkitError } from "../error.js";
import type { Transport } from "../host/http.js";
import type * as wasm from "../wasm/dap.js";
import { persist } from "./attempts.js";
import type { Keys } from "./keys.js";
import type { Report } from "./types.js";

/** Why the Leader did not take a report. `upload.rs` explains the members. */
export interface Refusal {
  error: VeilkitError;
  staleKey?: boolean;
  remedy?: "later" | "alone" | "reseal";
}

/** Uploads a task's reports. A call rejects when the Leader gave no verdict on them. */
export class Leader {
  readonly #task: wasm.Task;
  readonly #transport: Transport;
  readonly #keys: Keys;
  readonly #headers: Headers;

  constructor(task: wasm.Task, transport: Transport, keys: Keys, headers: Headers) {
    this.#task = task;
    this.#transport = transport;
    this.#keys = keys;
    this.#headers = headers;
  }

  /** One request. Gives nothing for a report that the Leader has. */
  async upload(
    reports: Report[],
    signal: AbortSignal | undefined,
    forgetKeys = this.#keys.forgetter(),
  ): Promise<(Refusal | undefined)[]> {
    let upload: wasm.Upload | undefined;
    try {
      const started = call(() => this.#task.upload(reports));
      upload = started;
      // A redirect could turn the upload into a GET that succeeds, or carry the headers elsewhere.
      const options = { headers: this.#headers, redirect: "manual", keepalive: true, signal } as const;
      const answer = await persist(this.#transport, started, options);
      const verdicts = call(() => started.verdicts(answer));
      if (verdicts.some((refusal) => refusal?.staleKey)) await forgetKeys();
      return verdicts.map((refusal) => refusal && { ...refusal, error: fromWasm(refusal.error) });
    } catch (error) {
      if (!upload && hasCode(error, "policy")) return reports.map(() => ({ error }));
      // Janus 0.7 sends its errors without CORS headers, so a page sees a stale key as no answer.
      if (hasCode(error, "network")) await forgetKeys();
      throw error;
    } finally {
      upload?.free();
    }
  }

  /** As few requests as the draft allows. Gives each report with its verdict as soon as that is known. */
  async *uploadAll<T extends Report>(
    reports: Iterable<T> | AsyncIterable<T>,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<[T, Refusal | undefined]> {
    for await (const batch of this.#batches(reports)) {
      const verdicts = await this.upload(batch, signal);
      for (const [index, report] of batch.entries()) {
        if (verdicts[index]?.remedy === "alone") yield* this.uploadAll([report], signal);
        else yield [report, verdicts[index]];
      }
    }
  }

  async *#batches<T extends Report>(reports: Iterable<T> | AsyncIterable<T>): AsyncGenerator<T[]> {
    let [batch, size]: [T[], number] = [[], 0];
    for await (const report of reports) {
      if (!this.#task.fitsOneUpload(batch.length + 1, size + report.bytes.length)) {
        yield batch;
        [batch, size] = [[], 0];
      }
      batch.push(report);
      size += report.bytes.length;
    }
    if (batch.length > 0) yield batch;
  }
}
