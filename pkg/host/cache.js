import { abortable } from "./abort.js";
export class Cached {
    #kept;
    #loading;
    #nextCache = "default";
    async get(load, signal) {
        signal?.throwIfAborted();
        if (this.#kept && Date.now() < this.#kept.until)
            return this.#kept.value;
        const loading = this.#loading ?? this.#start(load);
        loading.waiters += 1;
        try {
            const value = await abortable(loading.value, signal);
            if (this.#loading === loading) {
                this.#kept = { value, until: Date.now() + value.freshSeconds * 1000 };
                this.#nextCache = "default";
            }
            return value;
        }
        finally {
            loading.waiters -= 1;
            if (loading.waiters === 0) {
                loading.controller.abort();
                if (this.#loading === loading)
                    this.#loading = undefined;
            }
        }
    }
    forget() {
        this.#kept = undefined;
        this.#nextCache = "reload";
        if (this.#loading?.cache !== "reload")
            this.#loading = undefined;
    }
    #start(load) {
        const [controller, cache] = [new AbortController(), this.#nextCache];
        this.#loading = { value: load({ cache, signal: controller.signal }), controller, cache, waiters: 0 };
        return this.#loading;
    }
}
