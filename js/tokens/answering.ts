import { call, fromWasm, type VeilkitError } from "../error.js";
import type * as wasm from "../wasm/tokens.js";
import type { Issuance, IssuerLink } from "./issuer.js";
import type { Issue, Wallet } from "./wallet.js";

/** The steps that depend on a token's type. The two entry points differ in these alone. */
export interface TokenSteps {
  /** Throws, before any request, if the issuance could not be sent from here. */
  requireSendable?(offer: wasm.Offer): void;
  /** Blinds what an offer asks for. Nothing is sent yet. */
  begin(offer: wasm.Offer, signal: AbortSignal | undefined): Promise<Issuance>;
  /** The value of `Authorization`, if the wallet can give one. */
  fromWallet(offer: wasm.Offer, issue: Issue, signal: AbortSignal | undefined): Promise<string | undefined>;
}

/** What all of a client's calls share. */
export interface ClientParts {
  steps: TokenSteps;
  links: Map<string, IssuerLink>;
  wallet: Wallet;
  warn: (warning: VeilkitError) => void;
}

/** One call's work on the offers of one header, which it frees. */
export class Answering {
  readonly #client: ClientParts;
  readonly #offers: wasm.Candidates;
  readonly #signal: AbortSignal | undefined;
  #hasRequestedToken = false;

  constructor(client: ClientParts, offers: wasm.Candidates, signal: AbortSignal | undefined) {
    this.#client = client;
    this.#offers = offers;
    this.#signal = signal;
  }

  /** The value of `Authorization`. */
  authorize(): Promise<string> {
    const [{ steps }, signal] = [this.#client, this.#signal];
    return this.#serveFirst(async (offer) => {
      await this.#lookUp(offer);
      const stored = await steps.fromWallet(offer, this.#issue, signal);
      if (stored) return stored;
      const token = await this.#issue(offer, signal);
      try {
        return call(() => offer.authorization(token));
      } finally {
        token.free();
      }
    });
  }

  prefetch(count: number): Promise<number> {
    const [{ wallet }, signal] = [this.#client, this.#signal];
    return this.#serveFirst((offer) =>
      wallet.withClaim(offer, count, signal, async (prefetch) => {
        await this.#lookUp(offer);
        return wallet.stock(offer, prefetch, this.#issue, signal);
      }),
    );
  }

  /** Serves the first offer that can be served, or else throws why the very first could not. */
  async #serveFirst<T>(serve: (offer: wasm.Offer) => Promise<T>): Promise<T> {
    let firstRefusal: unknown;
    try {
      for (let offer = this.#offers.takeNext(); offer; offer = this.#offers.takeNext()) {
        try {
          return await serve(offer);
        } catch (error) {
          this.#signal?.throwIfAborted();
          if (!this.#offers.passOver(offer, error, this.#hasRequestedToken)) throw error;
          firstRefusal ??= error;
        } finally {
          offer.free();
        }
      }
      throw firstRefusal;
    } finally {
      this.#offers.free();
    }
  }

  /** Has the offer learn what its issuer publishes. */
  async #lookUp(offer: wasm.Offer): Promise<void> {
    const { directories } = this.#linkOf(offer);
    this.#client.steps.requireSendable?.(offer);
    await directories.lookUp(offer, this.#signal);
    const outdated = this.#offers.urlsToRefetch(offer);
    if (outdated.length > 0) {
      await directories.refetch(offer, outdated, "unknown-key", this.#signal);
      await directories.lookUp(offer, this.#signal);
    }
    const { warning } = offer;
    if (warning) this.#client.warn(fromWasm(warning));
  }

  readonly #issue: Issue = async (offer, signal) => {
    const [link, issuance] = [this.#linkOf(offer), await this.#client.steps.begin(offer, signal)];
    this.#hasRequestedToken = true;
    try {
      return await link.issue(offer, issuance, signal);
    } catch (error) {
      await link.directories.refetch(offer, offer.urlsToRefetch(error), "failed-issuance", signal);
      throw error;
    }
  };

  #linkOf(offer: wasm.Offer): IssuerLink {
    return this.#client.links.get(offer.issuerName) as IssuerLink;
  }
}
