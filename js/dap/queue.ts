import { call, hasCode, VeilkitError } from "../error.js";
import { DispensableRecord } from "../host/dispensable.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/dap.js";
import { Courier, type Source } from "./delivery.js";
import type { Leader } from "./leader.js";
import { Slots } from "./slots.js";
import type { Flushed, Report } from "./types.js";

type Signal = AbortSignal | undefined;

/** A slot, and what it held when it was read. */
interface Queued {
  slot: number;
  record: Uint8Array;
  id: string;
}

/** A report that is done with. Without an error, the Leader has it. */
type Leaving = Queued & { error?: VeilkitError };

/** A task's sealed reports, each in a slot of the store. */
export class Queue {
  readonly #task: wasm.Task;
  readonly #leader: Leader;
  readonly #slots: Slots;
  readonly #history: DispensableRecord;
  readonly #adding = new Lock();
  readonly #flushing: Lock;

  constructor(task: wasm.Task, leader: Leader, records: Records) {
    const { queue, history } = task.recordNames;
    this.#task = task;
    this.#leader = leader;
    this.#slots = new Slots(records, queue);
    this.#history = new DispensableRecord(history, records, wasm.recordState);
    this.#flushing = new Lock(queue);
  }

  /** Takes a report that is still being sealed, so that reports keep the order of their calls. */
  add(sealing: Promise<Report>, signal: Signal): Promise<{ id: string }> {
    // Its failure is heard when its turn comes.
    sealing.catch(() => {});
    return this.#adding.run(signal, async () => {
      const { id, bytes } = await sealing;
      const record = wasm.queueRecord(bytes);
      const capacity = this.#task.queueCapacity(record.length, new Uint8Array());
      if (await this.#slots.add(record, capacity, signal)) return { id };
      const stretched = this.#task.queueCapacity(record.length, await this.#history.read(signal));
      if (stretched > capacity && (await this.#slots.add(record, stretched, signal))) return { id };
      throw new VeilkitError("storage", `the queue is full, at ${capacity} reports: flush it first`);
    });
  }

  flush(signal: Signal): Promise<Flushed> {
    return this.#flushing.run(signal, async () => {
      const slots = await this.#slots.list(signal);
      const pause = slots.length > 0 && (await this.#leader.checkPause(signal));
      if (pause) return { sent: 0, pending: slots.length, dropped: [], error: pause };

      const { leaving, ...delivered } = await this.#deliver(slots, signal);
      const flushed: Flushed = {
        ...delivered,
        pending: (await this.#slots.list(signal)).length,
        dropped: [],
      };
      // Last, where nothing can reject any more, so that no report leaves without the caller's knowing.
      const remove = async ({ slot, record, id, error }: Leaving): Promise<void> => {
        const wasThere = await this.#slots.remove(slot, record).catch(() => undefined);
        if (wasThere) flushed.pending -= 1;
        if (wasThere && !error) flushed.sent += 1;
        if (wasThere !== false && error) flushed.dropped.push({ id, error });
      };
      await Promise.all(leaving.map(remove));
      return flushed;
    });
  }

  async #deliver(
    slots: Uint32Array,
    signal: Signal,
  ): Promise<Pick<Flushed, "sent" | "error"> & { leaving: Leaving[] }> {
    const [read, leaving] = [new Map<number, Queued>(), [] as Leaving[]];
    let sent = 0;
    const source: Source = {
      read: async (position, signal) => {
        const slot = slots[position] as number;
        const record = await this.#slots.get(slot, signal);
        if (!record) return undefined;
        try {
          const report = call(() => this.#task.readQueued(record));
          if (report) read.set(position, { slot, record, id: report.id });
          return report;
        } catch (error) {
          if (!hasCode(error, "storage")) throw error;
          leaving.push({ slot, record, id: "", error });
          return undefined;
        }
      },
      onTaken: async (position) => {
        const { slot, record } = read.get(position) as Queued;
        read.delete(position);
        if (await this.#slots.remove(slot, record)) sent += 1;
      },
      record: (revise) => this.#history.change(revise),
    };
    const delivery = this.#task.delivery(slots, await this.#history.read(signal), true);
    const { settled, ...rest } = await new Courier(this.#task, this.#leader, source, delivery).deliver(
      signal,
    );
    for (const { position, error } of settled) {
      leaving.push({ ...(read.get(position) as Queued), error });
    }
    return { ...rest, sent, leaving };
  }
}
