import type { Bytes, OwnedBytes } from "../bytes.js";
import type { TaskParameters, Vdaf } from "../dap/types.js";
import type { Issuer } from "../tokens/types.js";
export type Party = "leader" | "helper" | "collector" | "origin" | "issuer" | "ledger";
/** "lostRequest" never arrives. "lostAnswer" is acted on. A status is sent in place of acting. */
export type Fault = "lostRequest" | "lostAnswer" | {
    status: number;
    retryAfterSeconds?: number;
};
/** A request as a party saw it. */
export interface Exchange {
    party: Party;
    method: string;
    url: string;
    headers: Record<string, string>;
    body: OwnedBytes;
    status: number;
}
export interface Collection {
    /** How many reports are in the aggregate. */
    counted: number;
    /** For each report that the Leader took but that was not counted, the reason. */
    rejections: string[];
    aggregate: bigint | bigint[];
}
export interface Sandbox {
    /** Plays every server, on any host. Give it to a client as `fetch`, or serve it over HTTP. */
    readonly fetch: typeof fetch;
    /** The requests that reached a party, oldest first. You may empty it. */
    readonly seen: Exchange[];
    /** Makes the next request to `party` fail. Faults queue up. */
    failNext(party: Party, fault: Fault): void;
    /** Sets up a dap-09 task, and gives what `createTask` needs for it. */
    addTask<V extends Vdaf>(vdaf: V): Promise<TaskParameters<V> & {
        id: string;
    }>;
    /** The total so far, however few reports there are. */
    collect(taskId: string): Promise<Collection>;
    /** Replaces both aggregators' keys, so that those which clients hold are stale. */
    rotateAggregatorKeys(): void;
    /** A resource that asks for a type 2 token. */
    readonly protectedUrl: string;
    /** What `createTokenClient` needs to answer it. */
    readonly issuers: Record<string, Issuer>;
    /** Signs `payload` as a statement and records it. `statement` has a receipt inside too. */
    register(payload: string | Bytes): Promise<{
        statement: OwnedBytes;
        receipt: OwnedBytes;
        keys: object;
    }>;
}
