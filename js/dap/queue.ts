import { call, hasCode, VeilkitError } from "../error.js";
import { Lock } from "../host/lock.js";
import { isSameValue, type Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import type { Leader } from "./leader.js";
import type { Flushed, RefusedReport, Report } from "./types.js";

/** A slot, and what it held when it was read. */
interface Slot {
  key: string;
  record: Uint8Array;
}

/** A task's sealed reports, each in a numbered slot of the store. */
export class Queue {
  readonly #task: wasm.Task;
  readonly #leader: Leader;
  readonly #records: Records;
  readonly #prefix: string;
  readonly #adding = new Lock();
  readonly #flushing: Lock;

  constructor(task: wasm.Task, leader: Leader, records: Records) {
    this.#task = task;
    this.#leader = leader;
    this.#records = records;
    this.#prefix = task.queuePrefix;
    this.#flushing = new Lock(this.#prefix);
  }

  /** Takes a report that is still being sealed, so that reports keep the order of their calls. */
  add(sealing: Promise<Report>, signal: AbortSignal | undefined): Promise<{ id: string }> {
    // Its failure is heard when its turn comes.
    sealing.catch(() => {});
    return this.#adding.run(signal, async () => {
      const { id, bytes } = await sealing;
      const record = wasm.queueRecord(bytes);
      const capacity = this.#task.queueCapacity(record.length);
      for (const slot of freeSlots(await this.#takenSlots(signal), capacity)) {
        let wasFree = false;
        const take = (old?: Uint8Array): Uint8Array => {
          wasFree = !old;
          return old ?? record;
        };
        await this.#records.update(this.#prefix + slot, take, signal);
        if (wasFree) return { id };
      }
      throw new VeilkitError("storage", `the queue is full, at ${capacity} reports: flush it first`);
    });
  }

  flush(signal: AbortSignal | undefined): Promise<Flushed> {
    return this.#flushing.run(signal, async () => {
      const flushed: Flushed = { sent: 0, pending: 0, dropped: [] };
      const refused: (Slot & RefusedReport)[] = [];
      try {
        for await (const [report, refusal] of this.#leader.uploadAll(this.#read(refused, signal), signal)) {
          if (!refusal) flushed.sent += Number(await this.#remove(report));
          else if (refusal.remedy === "later") flushed.error = refusal.error;
          else refused.push({ ...report, error: refusal.error });
        }
      } catch (error) {
        signal?.throwIfAborted();
        if (!hasCode(error, "network", "rejected", "malformed", "tooLarge")) throw error;
        flushed.error = error;
      }
      flushed.pending = (await this.#takenSlots(signal)).length;

      // Last, where nothing can reject any more, so that no report leaves without the caller's knowing.
      const removals = await Promise.all(refused.map((slot) => this.#remove(slot).catch(() => undefined)));
      flushed.pending -= removals.filter(Boolean).length;
      flushed.dropped = refused.flatMap(({ id, error }, index) =>
        removals[index] === false ? [] : { id, error },
      );
      return flushed;
    });
  }

  /** The reports that can be read. Those that never can are added to `damaged`. */
  async *#read(
    damaged: (Slot & RefusedReport)[],
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Slot & Report> {
    for (const slot of await this.#takenSlots(signal)) {
      const key = this.#prefix + slot;
      const record = await this.#records.get(key, signal);
      if (!record) continue;
      try {
        const report = call(() => this.#task.readQueued(record));
        if (report) yield { key, record, ...report };
      } catch (error) {
        if (!hasCode(error, "storage")) throw error;
        damaged.push({ key, record, id: "", error });
      }
    }
  }

  /** Whether it was still there. Another tab may have emptied the slot, and filled it anew. */
  async #remove({ key, record }: Slot): Promise<boolean> {
    let wasThere = false;
    await this.#records.update(key, (old) => {
      wasThere = isSameValue(old, record);
      return wasThere ? undefined : old;
    });
    return wasThere;
  }

  async #takenSlots(signal: AbortSignal | undefined): Promise<number[]> {
    const keys = await this.#records.keys(this.#prefix, signal);
    const slots = keys.map((key) => Number(key.slice(this.#prefix.length)));
    return slots.filter(Number.isInteger).sort((a, b) => a - b);
  }
}

/** From behind the last one taken, so that reports leave in the order in which they came. */
function* freeSlots(taken: number[], capacity: number): Generator<number> {
  if (taken.length >= capacity) return;
  const [first, skipped] = [(taken.at(-1) ?? -1) + 1, new Set(taken)];
  for (let step = 0; step < capacity; step++) {
    const slot = (first + step) % capacity;
    if (!skipped.has(slot)) yield slot;
  }
}
