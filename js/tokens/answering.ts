import { call, fromWasm, hasCode, VeilkitError } from "../error.js";
import type * as wasm from "../wasm/tokens.js";
import type { Issuance, IssuerLink } from "./issuer.js";
import type { Published } from "./published.js";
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

/** One call's work on the offers of one header. */
export class Answering {
  readonly #client: ClientParts;
  readonly #signal: AbortSignal | undefined;
  /** However many offers there are, an issuer's directory is refetched once, and a silent one not asked again. */
  readonly #refetched = new Set<IssuerLink>();
  readonly #silent = new Set<IssuerLink>();
  #hasAsked = false;

  constructor(client: ClientParts, signal: AbortSignal | undefined) {
    this.#client = client;
    this.#signal = signal;
  }

  /** The value of `Authorization`. */
  authorize(offers: wasm.Offer[]): Promise<string> {
    const [{ steps }, signal] = [this.#client, this.#signal];
    const answer = async (offer: wasm.Offer, issue: Issue): Promise<string> => {
      const stored = await steps.fromWallet(offer, issue, signal);
      if (stored) return stored;
      const token = await issue(offer, signal);
      try {
        return call(() => offer.authorization(token));
      } finally {
        token.free();
      }
    };
    return this.#serveFirst(offers, (offer, link) => this.#withDirectory(offer, link, answer));
  }

  prefetch(offers: wasm.Offer[], count: number): Promise<number> {
    const [{ wallet }, signal] = [this.#client, this.#signal];
    return this.#serveFirst(offers, (offer, link) =>
      wallet.withClaim(offer, signal, (claim) =>
        this.#withDirectory(offer, link, (informed, issue) =>
          wallet.stock(informed, claim, count, issue, signal),
        ),
      ),
    );
  }

  /** Serves the first offer that can be served, and frees them all. Only one gets as far as an issuance. */
  async #serveFirst<T>(
    offers: wasm.Offer[],
    serve: (offer: wasm.Offer, link: IssuerLink) => Promise<T>,
  ): Promise<T> {
    let firstRefusal: unknown;
    try {
      for (const offer of offers) {
        const link = this.#client.links.get(offer.issuerName) as IssuerLink;
        if (this.#silent.has(link)) continue;
        try {
          return await serve(offer, link);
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
  async #withDirectory<T>(
    offer: wasm.Offer,
    link: IssuerLink,
    use: (offer: wasm.Offer, issue: Issue) => Promise<T>,
  ): Promise<T> {
    this.#client.steps.requireSendable?.(offer);
    const informed = offer.copy();
    try {
      const cached = await link.directories.inform(informed, this.#signal);
      if (!informed.mayBeOutdated || cached.length === 0 || this.#refetched.has(link)) {
        const { warning } = informed;
        if (warning) this.#client.warn(fromWasm(warning));
        return await use(informed, this.#issuer(link, cached));
      }
      // The issuer may have added the key since its directory was cached.
      this.#refetched.add(link);
      await link.directories.refetch(informed, cached, "unknown-key", this.#signal);
    } finally {
      informed.free();
    }
    return this.#withDirectory(offer, link, use);
  }

  #issuer(link: IssuerLink, cached: Published[]): Issue {
    return async (offer, signal) => {
      const issuance = await this.#client.steps.begin(offer, signal);
      this.#hasAsked = true;
      try {
        return await link.issue(offer, issuance, signal);
      } catch (error) {
        // Asked now, and not at the next redemption, which the issuer is not to see.
        if (suggestsOldDirectory(error))
          await link.directories.refetch(offer, cached, "failed-issuance", signal);
        throw error;
      }
    };
  }
}

/** RFC 9578, section 4. An issuer that is slow, or that asks to be left alone, is not asked for more. */
function suggestsOldDirectory(error: unknown): boolean {
  if (!hasCode(error, "rejected", "verificationFailed", "network")) return false;
  return error.retryAfterSeconds === undefined && (error.cause as Error | undefined)?.name !== "TimeoutError";
}
