import type * as wasm from "../wasm/sandbox.js";
import type { Exchange, Fault, Party } from "./types.js";
/** What lies between the clients and the servers: it carries, records and loses requests. */
export declare class Network {
    #private;
    readonly seen: Exchange[];
    constructor(servers: wasm.Servers);
    failNext(party: Party, fault: Fault): void;
    carry(request: Request): Promise<Response>;
}
/** A host as Privacy Pass names it, where no port means 443. */
export declare function serverName(url: URL): string;
