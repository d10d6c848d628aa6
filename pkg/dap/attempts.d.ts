import type { ExchangeOptions, Incoming, Outgoing, Transport } from "../host/http.js";
/** A request whose retries the wasm decides on. */
interface Attempts {
    readonly request: Outgoing;
    nextDelay(answer: Incoming | undefined): number | undefined;
}
/** Sends the request for as long as the wasm says, and gives the last answer. */
export declare function persist(transport: Transport, attempts: Attempts, options: ExchangeOptions): Promise<Incoming>;
export {};
