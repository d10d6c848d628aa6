import { VeilkitError } from "../error.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
type Signal = AbortSignal | undefined;
/** Obtains what an offer asks for from its issuer. */
export type Issue = (offer: wasm.Offer, signal: Signal) => Promise<wasm.Issued>;
/** A client's secrets in the store. Nothing that can be used once leaves before its use is written. */
export declare class Wallet {
    #private;
    constructor(records: Records, warn: (error: VeilkitError) => void);
    /** A token that was issued ahead, if there is one. Without a store, one can still be issued. */
    spend(offer: wasm.Offer, signal: Signal): Promise<string | undefined>;
    /** Has tokens issued until `count` are stored, and gives how many there are. */
    stock(offer: wasm.Offer, count: number, issue: Issue, signal: Signal): Promise<number>;
    /** The record of the attester's Client Key. Of tabs that start together, the first to write wins. */
    clientKey(offer: wasm.Offer, signal: Signal): Promise<Uint8Array>;
    /** A token from the offer's credential, which is issued first if there is none. */
    present(offer: wasm.Offer, issue: Issue, signal: Signal): Promise<string>;
    clear(): Promise<void>;
}
export {};
