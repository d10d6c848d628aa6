import { type Transport } from "../host/http.js";
import type { Records } from "../host/records.js";
import * as wasm from "../wasm/tokens.js";
import type { Issuer } from "./types.js";
/** A client's traffic with one issuer. */
export declare class IssuerLink {
    #private;
    constructor(name: string, { headers }: Issuer, transport: Transport, records: Records);
    /** Gives an offer all that it wants to know from the issuer. */
    inform(offer: wasm.Offer, signal: AbortSignal | undefined): Promise<void>;
    /** Carries an issuance out, and frees it. */
    issue(issuance: wasm.Issuance, signal: AbortSignal | undefined): Promise<wasm.Issued>;
    /** What the issuer published is fetched anew, past every cache. */
    doubt(): Promise<void>;
    /** Drops what is in memory. */
    reset(): void;
}
