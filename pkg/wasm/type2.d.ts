/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


export class Candidates {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    passOver(offer: Offer, error: any, was_requested: boolean): boolean;
    takeNext(): Offer | undefined;
    urlsToRefetch(offer: Offer): string[];
}

/**
 * Work that `js/host/coroutine.ts` drives.
 */
export class Coroutine {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Must not be called again once it has given a result or an error.
     */
    resume(answers: Array<any>): { questions?: any[]; result?: any };
}

/**
 * Tokens or a credential. Freeing it wipes them.
 */
export class Issued {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Takes the tokens that an order gave.
     */
    constructor(tokens: any);
}

export class Offer {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The value of `Authorization`.
     */
    authorization(issued: Issued): string;
    beginLookup(): void;
    doWithout(error: any): boolean;
    learnAnswer(answer: Incoming): void;
    /**
     * Whether the record will do. If not, the issuer must be asked.
     */
    learnRecord(record: Uint8Array | number[]): boolean;
    mayRefetch(record: Uint8Array | number[]): boolean;
    /**
     * Its result is a `PlacedOrder`.
     */
    placeOrder(): Coroutine;
    recordName(): string | undefined;
    recordRefetch(record: Uint8Array | number[], was_answered: boolean): Uint8Array;
    /**
     * The outcome is the value of `Authorization`.
     */
    spend(record: Uint8Array | number[]): [Uint8Array | undefined, string | undefined];
    urlsToForget(error: any): string[];
    urlsToRefetch(error: any): string[];
    wanted(): Outgoing | undefined;
    /**
     * What an attestation is asked for.
     */
    readonly asked: { origin: string; challenge: any };
    readonly issuerName: string;
    readonly wantsNameKey: boolean;
    /**
     * An error that is no reason to fail, or nothing.
     */
    readonly warning: unknown;
}

/**
 * Freeing it wipes its secrets.
 */
export class PlacedOrder {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Its result is a list of encoded tokens.
     */
    finish(answer: Incoming): Coroutine;
    readonly request: Outgoing;
}

export class Policy {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * `own_url` is that of the script's page or worker, and `top_url` that of the page around it.
     */
    constructor(options: any, own_url: any, top_url: any);
    offersAhead(header: any, options: any): Candidates;
    /**
     * For `client.fetch`, whose request has had tokens at the URLs in `answered`.
     */
    offersInFetch(header: any, request: any): Candidates;
    offers(header: any, options: any): Candidates;
}

export class Prefetch {
    free(): void;
    [Symbol.dispose](): void;
    constructor(count: number);
    nextRequest(offer: Offer, stored?: number | null): boolean;
    /**
     * An error that is no reason to fail, or nothing.
     */
    noteGrant(offer: Offer, issued: Issued): unknown;
    release(record?: Uint8Array | number[] | null): [Uint8Array | undefined, undefined];
    /**
     * The outcome is how many tokens are stored, unless the claim is gone.
     */
    restock(offer: Offer, issued: Issued, record?: Uint8Array | number[] | null): [Uint8Array | undefined, number | undefined];
    stake(record?: Uint8Array | number[] | null): [Uint8Array | undefined, undefined];
}

/**
 * An issuance over the caller's own transport.
 */
export class TokenRequest {
    free(): void;
    [Symbol.dispose](): void;
    finalize(response: any): Uint8Array<ArrayBuffer>;
    constructor(challenge: any);
    readonly body: Uint8Array<ArrayBuffer>;
}

/**
 * What to store of an answer, if it may be kept.
 */
export function answerRecord(answer: Incoming, is_name_key: boolean): Uint8Array | undefined;

export function directoryRecordName(url: string): string;

export function isConclusive(status: number): boolean;

export function parseChallenges(header: any): any;

export function prefetchCount(options: any): number;

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

export function requireRoom(records: number): void;

/**
 * The note of a request that failed.
 */
export function unansweredRecord(): Uint8Array | undefined;

export function walletPrefix(): string;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_candidates_free: (a: number, b: number) => void;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_issued_free: (a: number, b: number) => void;
    readonly __wbg_offer_free: (a: number, b: number) => void;
    readonly __wbg_placedorder_free: (a: number, b: number) => void;
    readonly __wbg_policy_free: (a: number, b: number) => void;
    readonly __wbg_prefetch_free: (a: number, b: number) => void;
    readonly __wbg_tokenrequest_free: (a: number, b: number) => void;
    readonly answerRecord: (a: any, b: number) => [number, number, number];
    readonly candidates_passOver: (a: number, b: number, c: any, d: number) => number;
    readonly candidates_takeNext: (a: number) => number;
    readonly candidates_urlsToRefetch: (a: number, b: number) => any;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly directoryRecordName: (a: number, b: number) => [number, number];
    readonly isConclusive: (a: number) => number;
    readonly issued_new: (a: any) => [number, number, number];
    readonly offer_asked: (a: number) => any;
    readonly offer_authorization: (a: number, b: number) => [number, number, number];
    readonly offer_beginLookup: (a: number) => [number, number];
    readonly offer_doWithout: (a: number, b: any) => number;
    readonly offer_issuerName: (a: number) => [number, number];
    readonly offer_learnAnswer: (a: number, b: any) => [number, number];
    readonly offer_learnRecord: (a: number, b: number, c: number) => [number, number, number];
    readonly offer_mayRefetch: (a: number, b: number, c: number) => number;
    readonly offer_placeOrder: (a: number) => [number, number, number];
    readonly offer_recordName: (a: number) => [number, number, number, number];
    readonly offer_recordRefetch: (a: number, b: number, c: number, d: number) => any;
    readonly offer_spend: (a: number, b: number, c: number) => [number, number, number];
    readonly offer_urlsToForget: (a: number, b: any) => any;
    readonly offer_urlsToRefetch: (a: number, b: any) => any;
    readonly offer_wanted: (a: number) => any;
    readonly offer_wantsNameKey: (a: number) => number;
    readonly offer_warning: (a: number) => any;
    readonly parseChallenges: (a: any) => [number, number, number];
    readonly placedorder_finish: (a: number, b: any) => [number, number, number];
    readonly placedorder_request: (a: number) => any;
    readonly policy_new: (a: any, b: any, c: any) => [number, number, number];
    readonly policy_offers: (a: number, b: any, c: any) => [number, number, number];
    readonly policy_offersAhead: (a: number, b: any, c: any) => [number, number, number];
    readonly policy_offersInFetch: (a: number, b: any, c: any) => [number, number, number];
    readonly prefetchCount: (a: any) => [number, number, number];
    readonly prefetch_new: (a: number) => [number, number, number];
    readonly prefetch_nextRequest: (a: number, b: number, c: number) => number;
    readonly prefetch_noteGrant: (a: number, b: number, c: number) => any;
    readonly prefetch_release: (a: number, b: number, c: number) => [number, number, number];
    readonly prefetch_restock: (a: number, b: number, c: number, d: number, e: number) => [number, number, number];
    readonly prefetch_stake: (a: number, b: number, c: number) => [number, number, number];
    readonly recordState: (a: number, b: number) => any;
    readonly requireRoom: (a: number) => [number, number];
    readonly tokenrequest_body: (a: number) => any;
    readonly tokenrequest_finalize: (a: number, b: any) => [number, number, number];
    readonly tokenrequest_new: (a: any) => [number, number, number];
    readonly unansweredRecord: () => [number, number, number];
    readonly walletPrefix: () => [number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_table_dealloc: (a: number) => void;
    readonly __wbindgen_start: () => void;
}

export type SyncInitInput = BufferSource | WebAssembly.Module;

/**
 * Instantiates the given `module`, which can either be bytes or
 * a precompiled `WebAssembly.Module`.
 *
 * @param {{ module: SyncInitInput }} module - Passing `SyncInitInput` directly is deprecated.
 *
 * @returns {InitOutput}
 */
export function initSync(module: { module: SyncInitInput } | SyncInitInput): InitOutput;

/**
 * If `module_or_path` is {RequestInfo} or {URL}, makes a request and
 * for everything else, calls `WebAssembly.instantiate` directly.
 *
 * @param {{ module_or_path: InitInput | Promise<InitInput> }} module_or_path - Passing `InitInput` directly is deprecated.
 *
 * @returns {Promise<InitOutput>}
 */
export default function __wbg_init (module_or_path: { module_or_path: InitInput | Promise<InitInput> } | InitInput | Promise<InitInput>): Promise<InitOutput>;
