import { type Transport } from "../host/http.js";
import * as wasm from "../wasm/tokens.js";
import type { Issuer } from "./types.js";
/** A client's traffic with one issuer. */
export declare class IssuerLink {
    #private;
    constructor(name: string, { headers }: Issuer, transport: Transport);
    /** Settles on a key and blinds a token for the offer. */
    begin(offer: wasm.Offer, signal: AbortSignal | undefined): Promise<wasm.Issuance>;
    /** Obtains the token, as the value of `Authorization`. */
    finish(issuance: wasm.Issuance, signal: AbortSignal | undefined): Promise<string>;
}
