import type * as wasm from "../wasm/tokens.js";
import type { IssuerLink } from "./issuer.js";
import { type SecFetch } from "./sec-headers.js";
import type { Wallet } from "./wallet.js";
/** What all of a client's calls share. */
export interface Means {
    links: Map<string, IssuerLink>;
    wallet: Wallet;
    fetch: SecFetch | undefined;
}
/** One call's work on the offers of one header. */
export declare class Answering {
    #private;
    constructor(means: Means, signal: AbortSignal | undefined);
    /** The value of `Authorization`. */
    authorize(offers: wasm.Offer[]): Promise<string>;
    prefetch(offers: wasm.Offer[], count: number): Promise<number>;
}
