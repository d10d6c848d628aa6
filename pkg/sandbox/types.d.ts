import type { Bytes, OwnedBytes } from "../bytes.js";
import type { TaskSetup } from "../dap/types.js";
import type { Draft, Vdaf } from "../dap/vdafs.js";
import type { Issuer } from "../tokens/types.js";
export type Party = "leader" | "helper" | "collector" | "origin" | "attester" | "issuer" | "ledger";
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
/** What only the aggregators would know, in hex. */
export interface TaskSecrets {
    /** The secret that they share for all tasks. */
    verifyKeyInit: string;
    /** Derived from it. A VDAF with a shorter key takes the first bytes. */
    verifyKey: string;
    /** The input shares of the last report that was counted. */
    latestShares: {
        leader: string;
        helper: string;
    } | null;
}
/** What a resource asks for. */
export interface Resource {
    /** Types 1 and 2, type 3 in its two drafts, or ARC. */
    type: "voprf" | "blindRsa" | "rateLimited01" | "rateLimited06" | "arc";
    /** Type 3: the tokens that a client gets for this origin in a day. ARC: for a credential. Default 3. */
    limit?: number;
    arcProfile?: Issuer["arcProfile"];
    /** Whether each challenge has a redemption context of its own. Default: yes, but for ARC. */
    freshContext?: boolean;
    /** Whether the challenge has the issuer's keys in it. Default true. */
    sendsKeys?: boolean;
}
export interface LedgerOptions {
    /** Default "ledger.example". */
    issuer?: string;
    /** Default "P-384". */
    curve?: "P-256" | "P-384";
    /** Default "ccf". */
    tree?: "ccf" | "rfc9162";
}
/** Entries are numbered from 1. */
export interface Ledger {
    readonly size: number;
    /** In hex. */
    readonly root: string;
    /** A JWKS of every key that the service has had. */
    readonly keys: object;
    /** The service's present certificate, in PEM. */
    readonly certificate: string;
    /** A JWKS with the key that signs the statements. */
    readonly authorKeys: object;
    /** Signs `payload` as a statement, records it, and gives it with a receipt inside. */
    register(payload: string | Bytes): OwnedBytes;
    /** Records an entry of any sizes, wrong ones too, and gives its number. In RFC 9162, it is `claimDigest`. */
    append(entry: {
        claimDigest: Bytes;
        transactionHash?: Bytes;
        evidence?: string;
    }): number;
    /** A COSE receipt under the present root, with a proof for each entry and for each older size. */
    receipt(proofs: {
        entries?: number[];
        olderSizes?: number[];
    }): OwnedBytes;
    /** It has an endorsement for each recovery since the entry. */
    jsonReceipt(entry: number): object;
    /** Disaster recovery: the entries stay, and the service gets a new key. */
    recover(): void;
}
export interface Sandbox {
    /** Plays every server, on any host. Give it to a client as `fetch`, or serve it over HTTP. */
    readonly fetch: typeof fetch;
    /** The requests that reached a party, oldest first. You may empty it. */
    readonly seen: Exchange[];
    /** Makes the next request to `party` fail. Faults queue up. */
    failNext(party: Party, fault: Fault): void;
    /** Sets up a task, by default in dap-09, and gives what `createTask` needs. `joinTask` needs none. */
    addTask<V extends Vdaf<D>, D extends Draft = "dap-09">(vdaf: V, options?: {
        draft?: D;
    }): Promise<TaskSetup<D, V> & {
        id: string;
    }>;
    /** The total so far, however few reports there are. Poplar1 counts `prefixes` of one length, as "01". */
    collect(taskId: string, options?: {
        prefixes?: readonly (string | readonly boolean[])[];
    }): Promise<Collection>;
    secretsOf(taskId: string): Promise<TaskSecrets>;
    /** Replaces both aggregators' keys, so that those which clients hold are stale. */
    rotateAggregatorKeys(): void;
    /** A resource that asks for a type 2 token. */
    readonly protectedUrl: string;
    /** What `createTokenClient` needs to answer it. */
    readonly issuers: Record<string, Issuer>;
    /** The same two for any kind of token. The attester also takes the `headerPrefix` "X-Token-". */
    protect(resource: Resource): {
        url: string;
        issuers: Record<string, Issuer>;
    };
    /** Withdraws every token key for a new one. With 4096 bits, the RSA key serves only type 3. */
    rotateTokenKeys(options?: {
        rsaBits?: 2048 | 4096;
    }): Promise<void>;
    /** Signs `payload` as a statement and records it. `statement` has a receipt inside too. */
    register(payload: string | Bytes): Promise<{
        statement: OwnedBytes;
        receipt: OwnedBytes;
        keys: object;
    }>;
    /** A further ledger, with keys of its own, which makes receipts of every format. */
    createLedger(options?: LedgerOptions): Ledger;
}
