import { abortable } from "../host/abort.js";
import { type Incoming, type Outgoing, type Transport, toHeaders } from "../host/http.js";
import type { Records } from "../host/records.js";
import type * as wasm from "../wasm/tokens.js";
import { Directories } from "./directories.js";
import type { AttestationRequest, Issuer } from "./types.js";

type Signal = AbortSignal | undefined;

/** A request for tokens or a credential, whichever wasm file made it. */
export interface Issuance {
  request: Outgoing;
  identifiesClient: boolean;
  finish(answer: Incoming): Promise<wasm.Issued>;
  free(): void;
}

/** A client's traffic with one issuer. */
export class IssuerLink {
  readonly directories: Directories;
  readonly #transport: Transport;
  readonly #attestation: (asked: AttestationRequest) => Headers | Promise<Headers>;

  constructor(name: string, { headers }: Issuer, transport: Transport, records: Records) {
    const check = (given: HeadersInit | undefined): Headers => toHeaders(given, `issuers.${name}.headers`);
    if (typeof headers === "function") {
      this.#attestation = async (asked) => check(await headers(asked));
    } else {
      const fixed = check(headers);
      this.#attestation = () => fixed;
    }
    this.#transport = transport;
    this.directories = new Directories(name, transport, records);
  }

  /** Carries an issuance out, and frees it. */
  async issue(offer: wasm.Offer, issuance: Issuance, signal: Signal): Promise<wasm.Issued> {
    try {
      signal?.throwIfAborted();
      const asked = { ...offer.asked, signal: signal ?? new AbortController().signal };
      const headers = await abortable(this.#attestation(asked), signal);
      // `fetch` would carry headers other than Authorization along to any origin.
      const isPlain = [...headers].length === 0 && !issuance.identifiesClient;
      const options = { headers, redirect: isPlain ? "follow" : "manual", signal } as const;
      return await issuance.finish(await this.#transport.exchange(issuance.request, options));
    } finally {
      issuance.free();
    }
  }
}
