// Carries out the steps of src/dap/delivery, which decides them.
import { call, hasCode, VeilkitError } from "../error.js";
import { sleep, withController } from "../host/abort.js";
import * as wasm from "../wasm/dap.js";
import type { Leader } from "./leader.js";
import type { Report } from "./types.js";

/** Where the reports are, by position. */
export interface Source {
  read(position: number, signal: AbortSignal): Promise<Report | undefined>;
  /** The Leader has it. */
  onTaken?(position: number): Promise<void>;
  /** Changes the history, if there is one. */
  record?(revise: (history: Uint8Array) => Uint8Array | undefined): Promise<void>;
}

export interface Delivered {
  /** The reports that are done with, beyond those that `onTaken` was told of. Without an error, the Leader has it. */
  settled: { position: number; error?: VeilkitError }[];
  /** Why others are not. */
  error?: VeilkitError;
}

/** An upload that has ended. It has no `upload` if it could not start. */
interface Ended {
  batch: number[];
  upload?: wasm.Upload;
  errors: (VeilkitError | undefined)[];
}

/** One flush or `uploadAll`. */
export class Courier {
  readonly #task: wasm.Task;
  readonly #leader: Leader;
  readonly #source: Source;
  readonly #delivery: wasm.Delivery;
  readonly #reports = new Map<number, Report>();
  readonly #taken = new Set<number>();
  /** The latest of each report that is not taken, oldest first. */
  readonly #errors = new Map<number, VeilkitError>();
  readonly #inFlight = new Map<number[], Promise<Ended>>();

  /** Takes `delivery` over. */
  constructor(task: wasm.Task, leader: Leader, source: Source, delivery: wasm.Delivery) {
    this.#task = task;
    this.#leader = leader;
    this.#source = source;
    this.#delivery = delivery;
  }

  /** If one part fails, the uploads in flight end too. */
  deliver(signal: AbortSignal | undefined): Promise<Delivered> {
    return withController(signal, async (signal) => {
      try {
        while (await this.#takeStep(signal)) signal.throwIfAborted();
        return await this.#conclude();
      } finally {
        this.#delivery.free();
        for (const ending of this.#inFlight.values()) ending.then(({ upload }) => upload?.free(), ignore);
      }
    });
  }

  /** Whether there are more. */
  async #takeStep(signal: AbortSignal): Promise<boolean> {
    const step = call(() => this.#delivery.step());
    if (step.kind === "read") await this.#read(step.position, signal);
    if (step.kind === "upload") await this.#start(step.batch, step.mustSave, signal);
    if (step.kind === "wait") await this.#hear(await Promise.race(this.#inFlight.values()));
    if (step.kind === "probe") this.#delivery.probed(await this.#leader.keys.probe(signal));
    if (step.kind === "sleep") await sleep(step.seconds, signal);
    return step.kind !== "done";
  }

  async #read(position: number, signal: AbortSignal): Promise<void> {
    const report = await this.#source.read(position, signal);
    if (report) this.#reports.set(position, report);
    this.#delivery.read(this.#task, position, report?.bytes ?? new Uint8Array());
  }

  async #start(batch: number[], mustSave: boolean, signal: AbortSignal): Promise<void> {
    if (mustSave) await this.#source.record?.((old) => this.#delivery.save(batch, old));
    const ending = this.#upload(batch, signal);
    // Its failure is heard at the next wait.
    ending.catch(ignore);
    this.#inFlight.set(batch, ending);
  }

  async #upload(batch: number[], signal: AbortSignal): Promise<Ended> {
    const reports = batch.flatMap((position) => this.#reports.get(position) ?? []);
    let upload: wasm.Upload | undefined;
    try {
      upload = call(() => this.#task.upload(reports, wasm.Purpose.Deliver));
      return { batch, upload, errors: (await this.#leader.carry(upload, signal)).errors };
    } catch (error) {
      if (!upload && hasCode(error, "policy")) return { batch, errors: batch.map(() => error) };
      upload?.free();
      throw error;
    }
  }

  async #hear({ batch, upload, errors }: Ended): Promise<void> {
    this.#inFlight.delete(batch);
    if (!upload) this.#delivery.abandon(batch);
    const taken = upload ? call(() => this.#delivery.hear(batch, upload)) : [];
    upload?.free();
    for (const position of taken) this.#taken.add(position);
    for (const [index, position] of batch.entries()) {
      const error = errors[index];
      this.#errors.delete(position);
      if (error && !this.#taken.has(position)) this.#errors.set(position, error);
    }
    for (const position of taken) await this.#source.onTaken?.(position);
  }

  async #conclude(): Promise<Delivered> {
    let conclusion: ReturnType<wasm.Delivery["conclude"]> | undefined;
    await this.#source.record?.((old) => {
      conclusion = this.#delivery.conclude(old);
      return conclusion.history;
    });
    conclusion ??= this.#delivery.conclude(new Uint8Array());
    const settled = conclusion.fates.map(([position, fate]) => {
      const error = this.#errors.get(position);
      this.#errors.delete(position);
      if (fate === "delivered" || !error) return { position };
      return { position, error: fate === "givenUp" ? givenUp(error) : error };
    });
    const errors = [...this.#errors.values()].reverse();
    const error = errors.find(({ retryAfterSeconds }) => retryAfterSeconds) ?? errors[0];
    return { settled, ...(error && { error }) };
  }
}

function givenUp({ code, message, status, problem, cause }: VeilkitError): VeilkitError {
  const summary = "the report was given up, as it kept failing while others got through";
  return new VeilkitError(code, `${summary}: ${message}`, { status, problem, cause });
}

function ignore(): void {}
