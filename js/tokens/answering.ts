import { call, VeilkitError } from "../error.js";
import { answerCipher } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import type * as wasm from "../wasm/tokens.js";
import type { IssuerLink } from "./issuer.js";
import { requireSendable, type SecFetch } from "./sec-headers.js";
import type { Issue, Wallet } from "./wallet.js";

/** What all of a client's calls share. */
export interface Means {
  links: Map<string, IssuerLink>;
  wallet: Wallet;
  fetch: SecFetch | undefined;
}

/** One call's work on the offers of one header. */
export class Answering {
  readonly #means: Means;
  readonly #signal: AbortSignal | undefined;
  /** However many offers there are, an issuer is doubted once, and not asked again once it is silent. */
  readonly #doubted = new Set<IssuerLink>();
  readonly #silent = new Set<IssuerLink>();
  #hasAsked = false;

  constructor(means: Means, signal: AbortSignal | undefined) {
    this.#means = means;
    this.#signal = signal;
  }

  /** The value of `Authorization`. */
  authorize(offers: wasm.Offer[]): Promise<string> {
    const [{ wallet }, signal] = [this.#means, this.#signal];
    return this.#first(offers, async (offer, issue) => {
      if (offer.keeps === "credential") return wallet.present(offer, issue, signal);
      const stored = offer.keeps === "stock" && (await wallet.spend(offer, signal));
      if (stored) return stored;
      const token = await issue(offer, signal);
      try {
        return call(() => offer.authorization(token));
      } finally {
        token.free();
      }
    });
  }

  prefetch(offers: wasm.Offer[], count: number): Promise<number> {
    return this.#first(offers, (offer, issue) => this.#means.wallet.stock(offer, count, issue, this.#signal));
  }

  /** Serves the first offer that can be served, and frees them all. Only one gets as far as an issuance. */
  async #first<T>(offers: wasm.Offer[], serve: (offer: wasm.Offer, issue: Issue) => Promise<T>): Promise<T> {
    let firstRefusal: unknown;
    try {
      for (const offer of offers) {
        const link = this.#means.links.get(offer.issuerName) as IssuerLink;
        if (this.#silent.has(link)) continue;
        try {
          return await this.#informed(offer, link, (informed) => serve(informed, this.#issuer(link)));
        } catch (error) {
          this.#signal?.throwIfAborted();
          if (!(error instanceof VeilkitError) || error.code === "internal" || this.#hasAsked) throw error;
          if (error.code === "network") this.#silent.add(link);
          firstRefusal ??= error;
        }
      }
      throw firstRefusal;
    } finally {
      for (const offer of offers) offer.free();
    }
  }

  /** Calls `use` with a copy of the offer that knows what its issuer publishes. */
  async #informed<T>(
    offer: wasm.Offer,
    link: IssuerLink,
    use: (offer: wasm.Offer) => Promise<T>,
  ): Promise<T> {
    if (offer.keeps === "clientKey") requireSendable(offer.headerPrefix, this.#means.fetch);
    const informed = offer.copy();
    try {
      await link.inform(informed, this.#signal);
      if (informed.hasVouchedKeys || this.#doubted.has(link)) return await use(informed);
    } finally {
      informed.free();
    }
    // The issuer may have added the key since its directory was cached.
    this.#doubted.add(link);
    await link.doubt();
    return this.#informed(offer, link, use);
  }

  #issuer(link: IssuerLink): Issue {
    return async (offer, signal) => {
      const clientKey =
        offer.keeps === "clientKey" ? await this.#means.wallet.clientKey(offer, signal) : undefined;
      const issuance: wasm.Issuance = await drive(() => offer.begin(clientKey), answerCipher, wipeLists);
      this.#hasAsked = true;
      return link.issue(issuance, signal);
    };
  }
}
