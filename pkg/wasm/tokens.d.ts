/* tslint:disable */
/* eslint-disable */
import type { Incoming, Outgoing } from "../host/http.js";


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
 * A directory, or a key that one points to.
 */
export class Document {
    free(): void;
    [Symbol.dispose](): void;
    static fromRecord(record: Uint8Array | number[]): Document | undefined;
    constructor(answer: Incoming);
    static recordName(url: string): string;
    readonly freshSeconds: number;
    /**
     * What to store, if it may be kept.
     */
    readonly record: Uint8Array | undefined;
}

/**
 * Freeing it wipes its secrets.
 */
export class Issuance {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Its result is an [`Issued`].
     */
    finish(answer: Incoming): Coroutine;
    readonly identifiesClient: boolean;
    readonly request: Outgoing;
}

/**
 * A token or a credential. Freeing it wipes it.
 */
export class Issued {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    credentialRecord(): Uint8Array;
}

export class Offer {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The value of `Authorization`.
     */
    authorization(issued: Issued): string;
    /**
     * Its result is an [`Issuance`].
     */
    begin(client_key?: Uint8Array | number[] | null): Coroutine;
    copy(): Offer;
    learn(document: Document): void;
    lookElsewhere(): boolean;
    recordName(): string | undefined;
    reserve(record: Uint8Array | number[]): [Uint8Array | undefined, Reservation | undefined];
    restock(issued: Issued, record?: Uint8Array | number[] | null): [Uint8Array | undefined, number];
    /**
     * The outcome is the value of `Authorization`.
     */
    spend(record: Uint8Array | number[]): [Uint8Array | undefined, string | undefined];
    /**
     * Drops what is withdrawn, and counts the rest.
     */
    takeStock(record: Uint8Array | number[]): [Uint8Array | undefined, number];
    wanted(): Outgoing | undefined;
    readonly hasVouchedKeys: boolean;
    readonly headerPrefix: string;
    readonly issuerName: string;
    /**
     * What the client keeps for this type of token.
     */
    readonly keeps: 'stock' | 'clientKey' | 'credential';
}

export class Policy {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * `own_url` is that of the script's page or worker, and `top_url` that of the page around it.
     */
    constructor(options: any, own_url: any, top_url: any);
    offersAhead(header: any, options: any): Offer[];
    offers(header: any, options: any): Offer[];
}

/**
 * Freeing it wipes its copy of the credential.
 */
export class Reservation {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * The value of `Authorization`. This frees the reservation.
     */
    redeem(): string;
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

export function forgottenRecord(): Uint8Array;

export function newClientKey(): Uint8Array;

export function parseChallenges(header: any): any;

export function prefetchCount(options: any): number;

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

export function requireRoom(records: number): void;

export function walletPrefix(): string;

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_document_free: (a: number, b: number) => void;
    readonly __wbg_get_document_freshSeconds: (a: number) => number;
    readonly __wbg_get_document_record: (a: number) => [number, number];
    readonly __wbg_issuance_free: (a: number, b: number) => void;
    readonly __wbg_issued_free: (a: number, b: number) => void;
    readonly __wbg_offer_free: (a: number, b: number) => void;
    readonly __wbg_policy_free: (a: number, b: number) => void;
    readonly __wbg_reservation_free: (a: number, b: number) => void;
    readonly __wbg_tokenrequest_free: (a: number, b: number) => void;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly document_fromRecord: (a: number, b: number) => number;
    readonly document_new: (a: any) => [number, number, number];
    readonly document_recordName: (a: number, b: number) => [number, number];
    readonly forgottenRecord: () => [number, number];
    readonly issuance_finish: (a: number, b: any) => [number, number, number];
    readonly issuance_identifiesClient: (a: number) => number;
    readonly issuance_request: (a: number) => any;
    readonly issued_credentialRecord: (a: number) => [number, number, number];
    readonly newClientKey: () => [number, number, number];
    readonly offer_authorization: (a: number, b: number) => [number, number, number];
    readonly offer_begin: (a: number, b: number, c: number) => number;
    readonly offer_copy: (a: number) => number;
    readonly offer_hasVouchedKeys: (a: number) => number;
    readonly offer_headerPrefix: (a: number) => [number, number];
    readonly offer_issuerName: (a: number) => [number, number];
    readonly offer_keeps: (a: number) => any;
    readonly offer_learn: (a: number, b: number) => [number, number];
    readonly offer_lookElsewhere: (a: number) => number;
    readonly offer_recordName: (a: number) => [number, number, number, number];
    readonly offer_reserve: (a: number, b: number, c: number) => [number, number, number];
    readonly offer_restock: (a: number, b: number, c: number, d: number) => [number, number, number];
    readonly offer_spend: (a: number, b: number, c: number) => [number, number, number];
    readonly offer_takeStock: (a: number, b: number, c: number) => [number, number, number];
    readonly offer_wanted: (a: number) => any;
    readonly parseChallenges: (a: any) => [number, number, number];
    readonly policy_new: (a: any, b: any, c: any) => [number, number, number];
    readonly policy_offers: (a: number, b: any, c: any) => [number, number, number, number];
    readonly policy_offersAhead: (a: number, b: any, c: any) => [number, number, number, number];
    readonly prefetchCount: (a: any) => [number, number, number];
    readonly recordState: (a: number, b: number) => any;
    readonly requireRoom: (a: number) => [number, number];
    readonly reservation_redeem: (a: number) => [number, number, number];
    readonly tokenrequest_body: (a: number) => any;
    readonly tokenrequest_finalize: (a: number, b: any) => [number, number, number];
    readonly tokenrequest_new: (a: any) => [number, number, number];
    readonly walletPrefix: () => [number, number];
    readonly __wbindgen_malloc: (a: number, b: number) => number;
    readonly __wbindgen_realloc: (a: number, b: number, c: number, d: number) => number;
    readonly __wbindgen_free: (a: number, b: number, c: number) => void;
    readonly __wbindgen_exn_store: (a: number) => void;
    readonly __externref_table_alloc: () => number;
    readonly __wbindgen_externrefs: WebAssembly.Table;
    readonly __externref_drop_slice: (a: number, b: number) => void;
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
