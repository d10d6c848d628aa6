/* tslint:disable */
/* eslint-disable */

import type { Refusal } from "../dap/leader.js";
import type { Report } from "../dap/types.js";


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

export class Key {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static fromRecord(record: Uint8Array | number[]): Key | undefined;
    readonly freshSeconds: number;
    /**
     * What to store, if the key may be kept.
     */
    readonly record: Uint8Array | undefined;
}

export class KeyRequest {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    nextDelay(answer?: Incoming | null): number | undefined;
    readonly request: Outgoing;
}

export enum Role {
    Leader = 0,
    Helper = 1,
}

export class Task {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    static create(options: any): Task;
    fitsOneUpload(reports: number, bytes: number): boolean;
    static join(config: any, options: any): Task;
    keyRecordName(role: Role): string;
    keyRequest(role: Role): KeyRequest;
    pinnedKey(role: Role): Key | undefined;
    prepare(measurement: any, options: any): Unsealed;
    queueCapacity(record_size: number): number;
    readKey(role: Role, answer: Incoming): Key;
    readQueued(record: Uint8Array | number[]): Report | undefined;
    /**
     * A checked copy of a report that the caller kept.
     */
    readReport(given: any): Report;
    /**
     * Its result is a `Report`.
     */
    seal(unsealed: Unsealed, leader: Key, helper: Key): Coroutine;
    upload(reports: Report[]): Upload;
    readonly id: string;
    readonly queuePrefix: string;
}

/**
 * Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
 */
export class Unsealed {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

export class Upload {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    nextDelay(answer?: Incoming | null): number | undefined;
    /**
     * For each report, nothing if the Leader has it.
     */
    verdicts(answer: Incoming): (Refusal | undefined)[];
    readonly request: Outgoing;
}

export function decodeTaskConfig(config: any, options: any): any;

export function encodeTaskConfig(config: any): { bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string };

export function forgottenRecord(): Uint8Array;

export function queueRecord(report: Uint8Array | number[]): Uint8Array;

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_get_key_freshSeconds: (a: number) => number;
    readonly __wbg_get_key_record: (a: number) => [number, number];
    readonly __wbg_key_free: (a: number, b: number) => void;
    readonly __wbg_keyrequest_free: (a: number, b: number) => void;
    readonly __wbg_task_free: (a: number, b: number) => void;
    readonly __wbg_unsealed_free: (a: number, b: number) => void;
    readonly __wbg_upload_free: (a: number, b: number) => void;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly decodeTaskConfig: (a: any, b: any) => [number, number, number];
    readonly encodeTaskConfig: (a: any) => [number, number, number];
    readonly forgottenRecord: () => [number, number];
    readonly key_fromRecord: (a: number, b: number) => number;
    readonly keyrequest_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly keyrequest_request: (a: number) => any;
    readonly queueRecord: (a: number, b: number) => [number, number];
    readonly recordState: (a: number, b: number) => any;
    readonly task_create: (a: any) => [number, number, number];
    readonly task_fitsOneUpload: (a: number, b: number, c: number) => number;
    readonly task_id: (a: number) => [number, number];
    readonly task_join: (a: any, b: any) => [number, number, number];
    readonly task_keyRecordName: (a: number, b: number) => [number, number];
    readonly task_keyRequest: (a: number, b: number) => number;
    readonly task_pinnedKey: (a: number, b: number) => number;
    readonly task_prepare: (a: number, b: any, c: any) => [number, number, number];
    readonly task_queueCapacity: (a: number, b: number) => number;
    readonly task_queuePrefix: (a: number) => [number, number];
    readonly task_readKey: (a: number, b: number, c: any) => [number, number, number];
    readonly task_readQueued: (a: number, b: number, c: number) => [number, number, number];
    readonly task_readReport: (a: number, b: any) => [number, number, number];
    readonly task_seal: (a: number, b: number, c: number, d: number) => number;
    readonly task_upload: (a: number, b: any) => [number, number, number];
    readonly upload_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly upload_request: (a: number) => any;
    readonly upload_verdicts: (a: number, b: any) => [number, number, number];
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
