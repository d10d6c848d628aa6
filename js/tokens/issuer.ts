import { call, hasCode, VeilkitError } from "../error.js";
import { abortable } from "../host/abort.js";
import { Cached, type Load } from "../host/cache.js";
import { type Transport, toHeaders } from "../host/http.js";
import * as wasm from "../wasm/tokens.js";
import type { Issuer } from "./types.js";

/** A client's traffic with one issuer. */
export class IssuerLink {
  readonly #transport: Transport;
  readonly #attestation: () => Headers | Promise<Headers>;
  readonly #directory = new Cached<wasm.Directory>();

  constructor(name: string, { headers }: Issuer, transport: Transport) {
    const check = (given: HeadersInit | undefined): Headers => toHeaders(given, `issuers.${name}.headers`);
    if (typeof headers === "function") {
      this.#attestation = async () => check(await headers());
    } else {
      const fixed = check(headers);
      this.#attestation = () => fixed;
    }
    this.#transport = transport;
  }

  /** Settles on a key and blinds a token for the offer. */
  async begin(offer: wasm.Offer, signal: AbortSignal | undefined): Promise<wasm.Issuance> {
    const request = offer.directoryRequest();
    if (!request) return call(() => offer.begin(wasm.Directory.empty()));

    const load: Load<wasm.Directory> = async (options) => {
      const answer = await this.#transport.exchange(request, options).catch(suggestPins);
      return call(() => offer.readDirectory(answer));
    };
    const attempt = async (): Promise<wasm.Issuance> => {
      const directory = await this.#directory.get(load, signal);
      return call(() => offer.begin(directory));
    };
    return attempt().catch((error: unknown) => {
      if (!hasCode(error, "policy")) throw error;
      // The issuer may have added the key since its directory was cached.
      this.#directory.forget();
      return attempt();
    });
  }

  /** Obtains the token, as the value of `Authorization`. */
  async finish(issuance: wasm.Issuance, signal: AbortSignal | undefined): Promise<string> {
    try {
      const headers = await abortable(this.#attestation(), signal);
      // `fetch` would carry headers other than Authorization along to any origin.
      const redirect = [...headers].length > 0 ? "manual" : "follow";
      const answer = await this.#transport.exchange(issuance.request, { headers, redirect, signal });
      return call(() => issuance.finish(answer));
    } catch (error) {
      // The directory may be out of date (RFC 9578, section 4).
      if (hasCode(error, "rejected", "verificationFailed", "network")) this.#directory.forget();
      throw error;
    } finally {
      issuance.free();
    }
  }
}

function suggestPins(error: unknown): never {
  if (!hasCode(error, "network")) throw error;
  const message = `${error.message}. With requestUrl and tokenKeys, the directory is not needed`;
  throw new VeilkitError("network", message, { cause: error.cause });
}
