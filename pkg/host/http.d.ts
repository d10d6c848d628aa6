import type { OwnedBytes } from "../bytes.js";
import type { Host } from "./types.js";
/** A request that the wasm built. */
export interface Outgoing {
    method: string;
    url: string;
    headers: [string, string][];
    body?: OwnedBytes;
}
/** An answer, for the wasm to read. */
export interface Incoming {
    status: number;
    url: string;
    headers: [string, string][];
    body: Uint8Array;
}
export interface ExchangeOptions extends Pick<RequestInit, "cache" | "redirect"> {
    /** The caller's. The protocol's own win. */
    headers?: Headers;
    /** Lets the request outlive the page, if its body is small enough. */
    keepalive?: boolean;
    signal: AbortSignal | undefined;
}
export declare class Transport {
    #private;
    readonly fetch: typeof fetch;
    readonly timeoutSeconds: number;
    constructor({ fetch, timeoutSeconds }: Host);
    /** Sends a request that carries nothing to know the user by, and reads the whole answer. */
    exchange(request: Outgoing, options: ExchangeOptions): Promise<Incoming>;
}
/** Checks headers that the caller gave. They may be secret, so the error does not repeat them. */
export declare function toHeaders(headers: HeadersInit | undefined, name: string): Headers;
