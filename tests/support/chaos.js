// Clients whose every request and every call to the store may fail, be aborted, or be their last.
import assert from "node:assert/strict";
import { memoryStore, VeilkitError } from "veilkit/dap";
import { seeded } from "./helpers.js";

const NEVER = new Promise(() => {});
const { setTimeout } = globalThis;

/** Those that `Chaos` draws itself, and the rotation of keys, which every simulation draws. */
export const FAULTS = [
  "429",
  "abort",
  "lost after",
  "lost before",
  "restart",
  "rotation",
  "store after",
  "store before",
];

export function assertIsExplained({ error, wasAborted }) {
  if (error && !wasAborted) assert.ok(error instanceof VeilkitError && error.code !== "internal", error);
}

/** Backoff takes no time. Time-outs never come, so that a client which is stopped stays so. */
export function skipWaiting(t) {
  globalThis.setTimeout = (action, milliseconds) => {
    if (!Number.isInteger(milliseconds) || milliseconds < 2000) setImmediate(action);
  };
  t.after(() => Object.assign(globalThis, { setTimeout }));
  // A stopped client would hold its Web Locks, which a closed page does not.
  if (globalThis.navigator) t.mock.getter(globalThis, "navigator", () => undefined);
}

export class Chaos {
  store;
  /** How often each fault has struck. */
  faults = {};
  isCalm = false;
  random;
  #fetch;
  #open;
  #life;
  #rarity;

  /** `open(host)` makes a client. It is called again after each restart. `rarity` thins out the faults that end a call. */
  constructor(fetch, seed, open, { store = memoryStore(), rarity = 1 } = {}) {
    [this.store, this.#rarity] = [store, rarity];
    [this.#fetch, this.#open, this.random] = [fetch, open, seeded(seed)];
  }

  strikes(fault, oneIn) {
    const strikes = !this.isCalm && this.random(1, oneIn) === 1;
    if (strikes) this.faults[fault] = (this.faults[fault] ?? 0) + 1;
    return strikes;
  }

  /** Gives `{ value }`, `{ error }`, or `{ wasStopped }` if the client's page closed meanwhile. */
  async run(action) {
    this.#life ??= this.#begin();
    const life = this.#life;
    life.controller = new AbortController();
    const { signal } = life.controller;
    return new Promise((resolve) => {
      life.onStop = () => resolve({ wasStopped: true });
      life.client
        .then((client) => action(client, signal))
        .then(
          (value) => resolve({ value }),
          (error) => resolve({ error, wasAborted: error === signal.reason }),
        );
    });
  }

  #begin() {
    const life = { isOver: false };
    const pause = () => {
      if (!life.isOver && this.strikes("abort", 150 * this.#rarity)) life.controller.abort();
      if (!life.isOver && this.strikes("restart", 150 * this.#rarity)) {
        [life.isOver, this.#life] = [true, undefined];
        life.onStop();
      }
      return life.isOver ? NEVER : undefined;
    };
    /** Between these two pauses the client awaits. `fault` may strike before the work, or after it. */
    const step = async (fault, work) => {
      const oneIn = fault === "store" ? 60 * this.#rarity : 60;
      await pause();
      if (this.strikes(`${fault} before`, oneIn)) throw new TypeError(fault);
      const outcome = await work();
      await pause();
      if (this.strikes(`${fault} after`, oneIn)) throw new TypeError(fault);
      return outcome;
    };
    const answer = (url, init) =>
      this.strikes("429", 60)
        ? new Response(null, { status: 429 })
        : this.#fetch(url, { ...init, signal: null });
    const fetch = (url, init) => step("lost", () => answer(url, init));
    const method = (name) => [name, (...values) => step("store", () => this.store[name](...values))];
    const store = Object.fromEntries(["keys", "get", "update"].map(method));
    life.client = this.#open({ fetch, store, timeoutSeconds: 1_000_000 });
    return life;
  }
}
