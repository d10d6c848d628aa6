import { call } from "../error.js";
import { DispensableRecord } from "../host/dispensable.js";
import type { Outgoing, Transport } from "../host/http.js";
import { Lock } from "../host/lock.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import { Published } from "./published.js";

type Signal = AbortSignal | undefined;

/** Why a directory may be out of date. Each has its own bound, so that one cannot use up the other's. */
type RefetchCause = "unknown-key" | "failed-issuance";

/** All that one issuer publishes. */
export class Directories {
  readonly #issuerName: string;
  readonly #transport: Transport;
  readonly #records: Records;
  readonly #refetching: Lock;
  /** By URL. */
  readonly #published = new Map<string, Published>();
  readonly #refetches = new Map<RefetchCause, DispensableRecord>();

  constructor(issuerName: string, transport: Transport, records: Records) {
    this.#issuerName = issuerName.toLowerCase();
    this.#transport = transport;
    this.#records = records;
    this.#refetching = new Lock(wasm.directoryRecordName(this.#issuerName));
  }

  /** Gives an offer all that it wants to know, from the beginning. */
  async lookUp(offer: wasm.Offer, signal: Signal): Promise<void> {
    call(() => offer.beginLookup());
    for (let request = offer.wanted(); request; request = offer.wanted()) {
      const source = this.#source(request, offer.wantsNameKey);
      try {
        await source.showTo(offer, signal);
      } catch (error) {
        signal?.throwIfAborted();
        if (!offer.doWithout(error)) {
          await Promise.all(
            offer.urlsToForget(error).map((url) => this.#published.get(url)?.replace(undefined)),
          );
          throw error;
        }
        await source.replace(call(wasm.unansweredRecord));
      }
    }
  }

  /** Fetches what an offer has looked up again, unless that was done too lately by any client on the store. */
  async refetch(offer: wasm.Offer, urls: string[], cause: RefetchCause, signal: Signal): Promise<void> {
    if (urls.length === 0) return;
    const record = this.#refetches.get(cause) ?? this.#record(`refetched/${cause}/${this.#issuerName}`);
    this.#refetches.set(cause, record);
    await this.#refetching.run(signal, async () => {
      if (!offer.mayRefetch(await record.read(signal))) return;
      const answers = await Promise.all(urls.map((url) => this.#published.get(url)?.refetch(signal)));
      await record.change((old) => offer.recordRefetch(old, answers.includes(true)));
    });
  }

  /** Drops what is in memory. */
  reset(): void {
    this.#published.clear();
    this.#refetches.clear();
  }

  #source(request: Outgoing, isNameKey: boolean): Published {
    const { url } = request;
    const source =
      this.#published.get(url) ?? new Published(request, isNameKey, this.#transport, () => this.#record(url));
    this.#published.set(url, source);
    return source;
  }

  #record(name: string): DispensableRecord {
    return new DispensableRecord(wasm.directoryRecordName(name), this.#records, wasm.recordState);
  }
}
