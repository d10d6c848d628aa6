import { call, fromWasm, hasCode, type VeilkitError } from "../error.js";
import { DispensableRecord } from "../host/dispensable.js";
import type { Transport } from "../host/http.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import { persist } from "./attempts.js";
import type { Keys } from "./keys.js";

/** What came of an upload. */
export interface Uploaded extends Pick<wasm.Heard, "needsResealing"> {
  /** For each report, what went wrong, if anything did. */
  errors: (VeilkitError | undefined)[];
}

/** Carries uploads to a task's Leader, and stores what its answers tell beyond the reports. */
export class Leader {
  readonly keys: Keys;
  readonly #transport: Transport;
  readonly #headers: Headers;
  readonly #pause: DispensableRecord;

  constructor(task: wasm.Task, transport: Transport, records: Records, keys: Keys, headers: Headers) {
    this.keys = keys;
    this.#transport = transport;
    this.#headers = headers;
    this.#pause = new DispensableRecord(task.recordNames.pause, records, wasm.recordState);
  }

  async carry(upload: wasm.Upload, signal: AbortSignal | undefined): Promise<Uploaded> {
    // A redirect could turn the upload into a GET that succeeds, or carry the headers elsewhere.
    const options = { headers: this.#headers, redirect: "manual", keepalive: true, signal } as const;
    let silence: VeilkitError | undefined;
    const answer = await persist(this.#transport, upload, options).catch((error: unknown) => {
      signal?.throwIfAborted();
      if (!hasCode(error, "network", "tooLarge")) throw error;
      silence = error;
      return undefined;
    });
    const heard = call(() => upload.hear(answer));
    if (heard.pause) await this.#pause.change(() => heard.pause);
    if (heard.hasKeyNews) await this.keys.revise(upload, signal);
    return { ...heard, errors: heard.errors.map((refusal) => (refusal ? fromWasm(refusal) : silence)) };
  }

  /** Why the queue must wait, while the Leader's `Retry-After` lasts. */
  async checkPause(signal: AbortSignal | undefined): Promise<VeilkitError | undefined> {
    const record = await this.#pause.read(signal);
    const reason = wasm.checkPause(record);
    if (reason) return fromWasm(reason);
    if (record.length > 0) await this.#pause.change((old) => wasm.checkPause(old) && old);
    return undefined;
  }
}
