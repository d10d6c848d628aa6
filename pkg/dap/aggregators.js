import { call, fromWasm, hasCode } from "../error.js";
import { sleep } from "../host/abort.js";
import { Cached } from "../host/cache.js";
import { Transport, toHeaders } from "../host/http.js";
import * as wasm from "../wasm/dap.js";
export class Aggregators {
    #task;
    #transport;
    #uploadHeaders;
    #pinned;
    #cached = [new Cached(), new Cached()];
    constructor(task, options) {
        this.#task = task;
        this.#transport = new Transport(options);
        this.#uploadHeaders = toHeaders(options.headers, "headers");
        const [leader, helper] = [task.pinnedKey(wasm.Role.Leader), task.pinnedKey(wasm.Role.Helper)];
        this.#pinned = leader && helper && [leader, helper];
    }
    async keys(signal) {
        return (this.#pinned ?? Promise.all([this.#key(wasm.Role.Leader, signal), this.#key(wasm.Role.Helper, signal)]));
    }
    async upload(report, signal) {
        const request = call(() => this.#task.uploadRequest(report));
        try {
            const options = { headers: this.#uploadHeaders, signal };
            const stale = await this.#persist(request, options, (answer, attempts) => attempts.verdict(answer));
            if (!stale)
                return undefined;
            this.#forgetKeys();
            return { error: fromWasm(stale.error), mayReseal: stale.mayReseal && !this.#pinned };
        }
        catch (error) {
            if (hasCode(error, "network"))
                this.#forgetKeys();
            throw error;
        }
    }
    #key(role, signal) {
        const load = (options) => this.#persist(this.#task.keyRequest(role), options, (answer) => new wasm.Key(role, answer));
        return this.#cached[role].get(load, signal);
    }
    #forgetKeys() {
        for (const key of this.#cached)
            key.forget();
    }
    async #persist(request, options, read) {
        const attempts = this.#task.attempts();
        try {
            for (;;) {
                const outcome = await this.#transport.exchange(request, options).catch((error) => {
                    if (hasCode(error, "network"))
                        return error;
                    throw error;
                });
                const delay = call(() => attempts.nextDelay(outcome instanceof Error ? undefined : outcome));
                if (delay !== undefined)
                    await sleep(delay, options.signal);
                else if (outcome instanceof Error)
                    throw outcome;
                else
                    return call(() => read(outcome, attempts));
            }
        }
        finally {
            attempts.free();
        }
    }
}
