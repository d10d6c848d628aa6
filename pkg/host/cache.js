import { abortable } from "./abort.js";
export class Cached {
    #kept;
    #loading;
    #suspect = false;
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
                this.#suspect = false;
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
        this.#suspect = true;
        if (!this.#loading?.pastCaches)
            this.#loading = undefined;
    }
    #start(load) {
        const [controller, pastCaches] = [new AbortController(), this.#suspect];
        this.#loading = { value: load(pastCaches, controller.signal), controller, pastCaches, waiters: 0 };
        return this.#loading;
    }
}
