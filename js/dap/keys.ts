import { call } from "../error.js";
import { withinTime } from "../host/abort.js";
import { DispensableRecord } from "../host/dispensable.js";
import type { Incoming, Transport } from "../host/http.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import { Shared } from "../host/shared.js";
import * as wasm from "../wasm/dap.js";
import { persist } from "./attempts.js";

/** Each an encoded HpkeConfig, or a list of them. */
type Pair = [leader: Uint8Array, helper: Uint8Array];

/** The keys of a task's two aggregators: pinned, or from the store or the network. */
export class Keys {
  readonly #task: wasm.Task;
  readonly #transport: Transport;
  readonly #pinned: Pair | undefined;
  readonly #leader: DispensableRecord;
  readonly #helper: DispensableRecord;
  /** Keeps a change from falling between a read and the fetch that follows from it. */
  readonly #lock = new Lock();
  #loading = new Shared<Pair>();
  #saving: Promise<unknown> | undefined;

  constructor(task: wasm.Task, transport: Transport, records: Records) {
    this.#task = task;
    this.#transport = transport;
    const [leader, helper] = [task.pinnedKey(wasm.Role.Leader), task.pinnedKey(wasm.Role.Helper)];
    this.#pinned = leader && helper && [leader, helper];
    const { leaderKey, helperKey } = task.recordNames;
    this.#leader = new DispensableRecord(leaderKey, records, wasm.recordState);
    this.#helper = new DispensableRecord(helperKey, records, wasm.recordState);
  }

  /** Calls that race share their requests. */
  async get(signal: AbortSignal | undefined): Promise<Pair> {
    const load = (all: AbortSignal): Promise<Pair> => this.#lock.run(undefined, () => this.#loadBoth(all));
    return this.#pinned ?? this.#loading.run(signal, load);
  }

  /** Fetched keys are used while they are being stored. This ends when they are, and never fails. */
  get saving(): Promise<unknown> | undefined {
    return this.#saving;
  }

  /** Stores what an upload has shown of the keys. */
  revise(upload: wasm.Upload, signal: AbortSignal | undefined): Promise<void> {
    return this.#lock.run(signal, async () => {
      await this.#saving;
      const leaders = await this.#leader.read(signal);
      // The Helper's first: once the Leader's is replaced, the news is no longer about it.
      await this.#helper.change((old) => upload.revisedKey(wasm.Role.Helper, old, leaders));
      await this.#leader.change((old) => upload.revisedKey(wasm.Role.Leader, old, old));
    });
  }

  /** For keys that nothing could be sealed to. */
  async discard(): Promise<void> {
    await this.#saving;
    await Promise.all([this.#leader, this.#helper].map((record) => record.change(() => undefined)));
  }

  /** Asks the Leader for its keys, only to see whether it answers. Gives the status. */
  async probe(signal: AbortSignal): Promise<number | undefined> {
    return (await this.#ask(wasm.Role.Leader, false, signal).catch(() => undefined))?.status;
  }

  /** If one key cannot be had, `signal` ends the request for the other. */
  #loadBoth(signal: AbortSignal): Promise<Pair> {
    const loading = this.#loading;
    return Promise.all([
      this.#load(wasm.Role.Leader, this.#leader, signal),
      this.#load(wasm.Role.Helper, this.#helper, signal),
    ]).finally(() => {
      // Whoever asks from now on may know that these keys are out of date.
      if (this.#loading === loading) this.#loading = new Shared();
    });
  }

  /** Carries out the plan of src/dap/key_cache.rs. */
  async #load(role: wasm.Role, record: DispensableRecord, signal: AbortSignal): Promise<Uint8Array> {
    await this.#saving;
    const old = await record.read(signal);
    const plan = this.#task.planKey(old);
    if (plan.kind === "use") return plan.config;

    const fetch = async (signal: AbortSignal): Promise<Uint8Array> => {
      const answer = await this.#ask(role, plan.kind === "fetch", signal);
      const fetched = call(() => this.#task.readKey(role, answer));
      if (fetched.record || old.length > 0) {
        const earlier = this.#saving;
        this.#saving = record.change(() => fetched.record).then(() => earlier);
      }
      return fetched.config;
    };
    if (plan.kind === "fetch") return fetch(signal);
    return withinTime(plan.seconds, signal, fetch).catch(() => plan.fallback);
  }

  #ask(role: wasm.Role, isNeeded: boolean, signal: AbortSignal): Promise<Incoming> {
    const attempts = this.#task.keyRequest(role, isNeeded);
    return persist(this.#transport, attempts, { signal }).finally(() => attempts.free());
  }
}
