import { call, hasCode } from "../error.js";
import type { Outgoing, Transport } from "../host/http.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import { Published, unlessLater } from "./published.js";

type Signal = AbortSignal | undefined;

/** Why a directory may be out of date. Each has its own bound, so that one cannot use up the other's. */
export type Suspicion = "unknown-key" | "failed-issuance";

/** All that one issuer publishes. */
export class Directories {
  readonly #issuerName: string;
  readonly #transport: Transport;
  readonly #records: Records;
  readonly #refetching: Lock;
  /** By URL. */
  readonly #published = new Map<string, Published>();
  /** Copies of the records that bound refetching, for when the store fails. */
  readonly #refetches = new Map<Suspicion, Uint8Array>();

  constructor(issuerName: string, transport: Transport, records: Records) {
    this.#issuerName = issuerName.toLowerCase();
    this.#transport = transport;
    this.#records = records.withShortTimeout();
    this.#refetching = new Lock(wasm.Document.recordName(this.#issuerName));
  }

  /** Gives an offer all that it wants to know. Resolves to those of its sources that are cached. */
  async inform(offer: wasm.Offer, signal: Signal): Promise<Published[]> {
    const [cached, absent]: [Published[], Published[]] = [[], []];
    for (let request = offer.wanted(); request; request = offer.wanted()) {
      const source = this.#source(request, offer.wantsNameKey);
      try {
        const document = await source.get(signal);
        if (!call(() => offer.learn(document))) await source.forget();
        else if (document.freshSeconds > 0) cached.push(source);
        if (document.isAbsence) absent.push(source);
      } catch (error) {
        if (!hasCode(error, "network", "rejected", "malformed", "tooLarge", "policy")) throw error;
        if (offer.doWithout(error.code === "network", error.status)) {
          await source.replace(call(wasm.Document.unanswered), signal);
          continue;
        }
        // Once the issuer is mended, nothing of the fault may linger.
        if (error.code !== "network") await Promise.all([source, ...absent].map((stale) => stale.forget()));
        throw error;
      }
    }
    return cached;
  }

  /** Fetches an informed offer's sources again, unless that was done too lately by any client on the store. */
  async refetch(
    offer: wasm.Offer,
    sources: Published[],
    suspicion: Suspicion,
    signal: Signal,
  ): Promise<void> {
    if (sources.length === 0) return;
    const name = wasm.Document.recordName(`refetched/${suspicion}/${this.#issuerName}`);
    await this.#refetching.run(signal, async () => {
      const own = this.#refetches.get(suspicion);
      const stored = await this.#records.get(name, signal).catch(() => undefined);
      signal?.throwIfAborted();
      if (!offer.mayRefetch(stored) || !offer.mayRefetch(own)) return;

      const answers = await Promise.all(sources.map((source) => source.refetch(signal)));
      const record = offer.recordRefetch(stored ?? own, answers.includes(true));
      this.#refetches.set(suspicion, record);
      await this.#records.update(name, unlessLater(record)).catch(() => {});
    });
  }

  /** Drops what is in memory. */
  reset(): void {
    this.#published.clear();
    this.#refetches.clear();
  }

  #source(request: Outgoing, isNameKey: boolean): Published {
    const source =
      this.#published.get(request.url) ?? new Published(request, isNameKey, this.#transport, this.#records);
    this.#published.set(request.url, source);
    return source;
  }
}
