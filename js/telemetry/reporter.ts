// Carries out the steps of src/dap/telemetry, which decides them.
import type { TaskInternals } from "../dap/internals.js";
import type { Flushed, Task } from "../dap/types.js";
import { call, VeilkitError } from "../error.js";
import { isSameValue, Records } from "../host/records.js";
import type { Store } from "../store/types.js";
import type * as wasm from "../wasm/telemetry.js";
import type { Changed, Deliver, Seal, Stored } from "./steps.js";

/** For one call to the store. */
export const TIMEOUT_SECONDS = 30;
/** To deliver what another page left, to seal, and to deliver that. So a tick always ends. */
const MAX_STEPS = 3;

/** One metric: its record in the store, and its queue. */
export class Reporter {
  readonly #metric: wasm.Metric;
  readonly #task: Task;
  readonly #internals: TaskInternals;
  readonly #records: Records;

  constructor(metric: wasm.Metric, task: Task, internals: TaskInternals, records: Records) {
    this.#metric = metric;
    this.#task = task;
    this.#internals = internals;
    this.#records = records;
  }

  /** Checks a measurement, and gives a copy for `record`. */
  read(measurement: unknown): Uint8Array {
    this.#internals.check(measurement);
    return call(() => this.#metric.read(measurement));
  }

  record(value: Uint8Array): Promise<void> {
    return this.#change((old) => this.#metric.record(old, value));
  }

  /** In seconds since the Unix epoch. */
  async plan(hasConsent: boolean): Promise<number> {
    if (hasConsent) return this.#change((old) => this.#metric.plan(old));
    await this.#changeAndClearQueues((old) => this.#metric.withdraw(old));
    return this.#metric.nextConsentCheck();
  }

  erase(keepsCap: boolean): Promise<void> {
    return this.#changeAndClearQueues((old) => this.#metric.erase(old, keepsCap));
  }

  /** Gives nothing if nothing was due. */
  async sendDue(hasConsent: () => Promise<boolean>, signal: AbortSignal): Promise<Flushed | undefined> {
    let total: Flushed | undefined;
    for (let count = 0; count < MAX_STEPS && (await hasConsent()); count++) {
      const step = await this.#change((old) => this.#metric.nextStep(old), signal);
      if (!step) break;
      total ??= { sent: 0, pending: 0, dropped: [] };
      if (step.kind === "seal") await this.#seal(step, total, signal);
      else await this.#deliver(step, total, signal);
    }
    return total;
  }

  async #seal({ ticket, seconds, measurement }: Seal, total: Flushed, signal: AbortSignal): Promise<void> {
    const sealing = this.#task.createReport(measurement, { time: new Date(seconds * 1000), signal });
    const report = await sealing.catch(saveErrorIn(total));
    if (report) await this.#change((old) => this.#metric.commit(old, ticket, report.bytes));
    else total.pending = (await this.#queueKeys()).filter((key) => /\/\d+$/.test(key)).length;
  }

  async #deliver({ queue: number, report }: Deliver, total: Flushed, signal: AbortSignal): Promise<void> {
    const store = withPrefix(`${this.#queuePrefix}${number}/`, this.#records);
    const queue = this.#internals.queueIn(new Records(store, TIMEOUT_SECONDS));
    if (report.length > 0) {
      // A full queue must still be flushed.
      const added = await queue
        .add(Promise.resolve({ id: "", bytes: report }), signal)
        .catch(saveErrorIn(total));
      if (added) await this.#change((old) => this.#metric.noteQueued(old, report));
    }
    const { sent, dropped, ...rest } = await queue.flush(signal);
    Object.assign(total, rest, { sent: total.sent + sent, dropped: [...total.dropped, ...dropped] });
    if (rest.pending === 0) await this.#change((old) => this.#metric.noteDelivered(old));
  }

  async #changeAndClearQueues(decide: (old: Stored) => Changed): Promise<void> {
    await this.#change(decide);
    await Promise.all((await this.#queueKeys()).map((key) => this.#records.update(key, () => undefined)));
  }

  get #queuePrefix(): string {
    return `telemetry/queue/${this.#task.id}/`;
  }

  #queueKeys(): Promise<string[]> {
    return this.#records.keys(this.#queuePrefix);
  }

  async #change<Result>(decide: (old: Stored) => Changed<Result>, signal?: AbortSignal): Promise<Result> {
    let result: Result | undefined;
    const replace = (old: Stored): Stored => {
      const changed = call(() => decide(old));
      result = changed.result;
      return changed.record && isSameValue(old, changed.record) ? old : changed.record;
    };
    await this.#records.update(`telemetry/metric/${this.#task.id}`, replace, signal);
    return result as Result;
  }
}

/** For a failure that a later tick may not meet. An abort is passed on. */
function saveErrorIn(total: Flushed): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof VeilkitError)) throw error;
    total.error = error;
  };
}

/** Keeps these reports apart from the task's own queue, which is flushed without regard to consent. */
function withPrefix(outer: string, store: Store): Store {
  return {
    keys: async (prefix) => (await store.keys(outer + prefix)).map((key) => key.slice(outer.length)),
    get: (key) => store.get(outer + key),
    update: (key, change) => store.update(outer + key, change),
  };
}
