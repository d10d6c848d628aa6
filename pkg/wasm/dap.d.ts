/* tslint:disable */
/* eslint-disable */

export interface Heard {
    /** For each report, what went wrong, if an answer came and says that anything did. */
    errors: unknown[];
    /** A report under new keys is to take the first one's place. */
    needsResealing: boolean;
    hasKeyNews: boolean;
    /** The record of a `Retry-After`. */
    pause?: Uint8Array;
}



export type KeyPlan =
| { kind: "use"; config: Uint8Array }
| { kind: "refresh"; fallback: Uint8Array; seconds: number }
| { kind: "fetch" };



export type Step =
| { kind: "read"; position: number }
| { kind: "upload"; batch: number[]; mustSave: boolean }
| { kind: "sleep"; seconds: number }
| { kind: "wait" | "probe" | "done" };


import type { Incoming, Outgoing } from "../host/http.js";

import type { Report } from "../dap/types.js";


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

export class Delivery {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Ends an upload that could not start, as we have opted out of the task.
     */
    abandon(batch: number[]): void;
    conclude(history: Uint8Array): { fates: [number, 'delivered' | 'refused' | 'givenUp'][]; history?: Uint8Array };
    /**
     * Gives the positions of the reports that have just got through.
     */
    hear(batch: number[], upload: Upload): number[];
    probed(status?: number | null): void;
    /**
     * `encoded` is empty if there is no report to send.
     */
    read(task: Task, position: number, encoded: Uint8Array): void;
    /**
     * The history to store in place of this one.
     */
    save(batch: number[], history: Uint8Array): Uint8Array | undefined;
    step(): Step;
}

export class KeyRequest {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    nextDelay(answer?: Incoming | null): number | undefined;
    readonly request: Outgoing;
}

export enum Purpose {
    Send = 0,
    SendResealed = 1,
    UploadKept = 2,
    Deliver = 3,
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
    /**
     * For the queue's reports in these slots, or else for so many that the caller holds.
     */
    delivery(slots: Uint32Array | number[], history: Uint8Array, is_queue: boolean): Delivery;
    static join(config: any, options: any): Task;
    /**
     * A request that can be done without is not retried.
     */
    keyRequest(role: Role, is_needed: boolean): KeyRequest;
    pinnedKey(role: Role): Uint8Array | undefined;
    planKey(record: Uint8Array): KeyPlan;
    prepare(measurement: any, options: any): Unsealed;
    queueCapacity(record_size: number, history: Uint8Array): number;
    /**
     * The key, and its record if it may be kept.
     */
    readKey(role: Role, incoming: Incoming): { config: Uint8Array; record?: Uint8Array };
    readQueued(record: Uint8Array): Report | undefined;
    /**
     * A checked copy of a report that the caller kept.
     */
    readReport(given: any): Report;
    /**
     * Takes each aggregator's encoded keys. Its result is a `Report`, or `{ discardKeys }` with the
     * error if the stored keys are at fault.
     */
    seal(unsealed: Unsealed, leader: Uint8Array, helper: Uint8Array): Coroutine;
    upload(reports: Report[], purpose: Purpose): Upload;
    /**
     * As it is on the wire.
     */
    vdaf(): any;
    readonly id: string;
    /**
     * Where the store keeps what.
     */
    readonly recordNames: Record<'leaderKey' | 'helperKey' | 'queue' | 'history' | 'pause', string>;
}

/**
 * Holds a measurement, so the glue frees it, and thereby wipes it, as soon as it can.
 */
export class Unsealed {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
}

/**
 * A request to the Leader, and then what came of it.
 */
export class Upload {
    private constructor();
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Takes the last answer, if one came.
     */
    hear(incoming?: Incoming | null): Heard;
    nextDelay(answer?: Incoming | null): number | undefined;
    /**
     * What is to stand in place of an aggregator's `record`, given the Leader's.
     */
    revisedKey(role: Role, record: Uint8Array, leaders: Uint8Array): Uint8Array | undefined;
    readonly request: Outgoing;
}

/**
 * Why nothing is to be sent now, if the pause lasts.
 */
export function checkPause(record: Uint8Array): any;

export function decodeTaskConfig(config: any, options: any): any;

export function encodeTaskConfig(config: any): { bytes: Uint8Array<ArrayBuffer>; header: string; taskId: string };

export function queueRecord(report: Uint8Array): Uint8Array;

export function recordState(record: Uint8Array | number[]): 'current' | 'later' | 'damaged';

export type InitInput = RequestInfo | URL | Response | BufferSource | WebAssembly.Module;

export interface InitOutput {
    readonly memory: WebAssembly.Memory;
    readonly __wbg_coroutine_free: (a: number, b: number) => void;
    readonly __wbg_delivery_free: (a: number, b: number) => void;
    readonly __wbg_keyrequest_free: (a: number, b: number) => void;
    readonly __wbg_task_free: (a: number, b: number) => void;
    readonly __wbg_unsealed_free: (a: number, b: number) => void;
    readonly __wbg_upload_free: (a: number, b: number) => void;
    readonly checkPause: (a: any) => any;
    readonly coroutine_resume: (a: number, b: any) => [number, number, number];
    readonly decodeTaskConfig: (a: any, b: any) => [number, number, number];
    readonly delivery_abandon: (a: number, b: number, c: number) => void;
    readonly delivery_conclude: (a: number, b: any) => any;
    readonly delivery_hear: (a: number, b: number, c: number, d: number) => any;
    readonly delivery_probed: (a: number, b: number) => void;
    readonly delivery_read: (a: number, b: number, c: number, d: any) => void;
    readonly delivery_save: (a: number, b: number, c: number, d: any) => any;
    readonly delivery_step: (a: number) => [number, number, number];
    readonly encodeTaskConfig: (a: any) => [number, number, number];
    readonly keyrequest_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly keyrequest_request: (a: number) => any;
    readonly queueRecord: (a: any) => any;
    readonly recordState: (a: number, b: number) => any;
    readonly task_create: (a: any) => [number, number, number];
    readonly task_delivery: (a: number, b: number, c: number, d: any, e: number) => number;
    readonly task_id: (a: number) => any;
    readonly task_join: (a: any, b: any) => [number, number, number];
    readonly task_keyRequest: (a: number, b: number, c: number) => number;
    readonly task_pinnedKey: (a: number, b: number) => any;
    readonly task_planKey: (a: number, b: any) => any;
    readonly task_prepare: (a: number, b: any, c: any) => [number, number, number];
    readonly task_queueCapacity: (a: number, b: number, c: any) => number;
    readonly task_readKey: (a: number, b: number, c: any) => [number, number, number];
    readonly task_readQueued: (a: number, b: any) => [number, number, number];
    readonly task_readReport: (a: number, b: any) => [number, number, number];
    readonly task_recordNames: (a: number) => any;
    readonly task_seal: (a: number, b: number, c: any, d: any) => [number, number, number];
    readonly task_upload: (a: number, b: any, c: number) => [number, number, number];
    readonly task_vdaf: (a: number) => any;
    readonly upload_hear: (a: number, b: number) => [number, number, number];
    readonly upload_nextDelay: (a: number, b: number) => [number, number, number, number];
    readonly upload_request: (a: number) => any;
    readonly upload_revisedKey: (a: number, b: number, c: any, d: any) => any;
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
