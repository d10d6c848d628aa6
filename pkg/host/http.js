import { hasCode, VeilkitError } from "../error.js";
import { abortable } from "./abort.js";
const MAX_BODY_BYTES = 1 << 20;
const MAX_TIMEOUT_SECONDS = 2_000_000;
export class Transport {
    fetch;
    #timeoutSeconds;
    constructor({ fetch = globalThis.fetch, timeoutSeconds = 30 }) {
        if (typeof fetch !== "function") {
            throw new VeilkitError("invalidArgument", "fetch must be a function");
        }
        if (typeof timeoutSeconds !== "number" ||
            !(timeoutSeconds > 0 && timeoutSeconds <= MAX_TIMEOUT_SECONDS)) {
            const message = `timeoutSeconds must be a number above 0 and up to ${MAX_TIMEOUT_SECONDS}`;
            throw new VeilkitError("invalidArgument", message);
        }
        this.fetch = (...parameters) => fetch(...parameters);
        this.#timeoutSeconds = timeoutSeconds;
    }
    async exchange(request, options) {
        const { signal } = options;
        signal?.throwIfAborted();
        const controller = new AbortController();
        const timeOut = () => controller.abort(`timed out after ${this.#timeoutSeconds} s`);
        const timer = setTimeout(timeOut, this.#timeoutSeconds * 1000);
        try {
            const answer = this.#send(request, { ...options, signal: controller.signal });
            return await abortable(abortable(answer, controller.signal), signal);
        }
        catch (cause) {
            const hint = controller.signal.aborted ? "" : "; in a page, an answer hidden by CORS looks the same";
            controller.abort();
            signal?.throwIfAborted();
            if (hasCode(cause, "tooLarge"))
                throw cause;
            throw new VeilkitError("network", `no answer from ${place(request.url)} (${cause})${hint}`, { cause });
        }
        finally {
            clearTimeout(timer);
        }
    }
    async #send({ url, method, body, ...request }, init) {
        const headers = new Headers(init.headers);
        for (const [name, value] of request.headers)
            headers.set(name, value);
        const anonymous = { credentials: "omit", referrerPolicy: "no-referrer" };
        const response = await this.fetch(url, { ...init, ...anonymous, method, headers, body });
        return {
            status: response.status,
            url: response.url || url,
            headers: [...response.headers],
            body: await readBody(response, url),
        };
    }
}
export function toHeaders(headers, name) {
    try {
        return new Headers(headers);
    }
    catch {
        throw new VeilkitError("invalidArgument", `${name} must be valid HTTP header names and values`);
    }
}
async function readBody(response, url) {
    const reader = response.body?.getReader();
    const chunks = [];
    let length = 0;
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
        length += next.value.length;
        if (length > MAX_BODY_BYTES) {
            throw new VeilkitError("tooLarge", `the answer from ${place(url)} is over ${MAX_BODY_BYTES} bytes`);
        }
        chunks.push(next.value);
    }
    const body = new Uint8Array(length);
    let offset = 0;
    for (const chunk of chunks) {
        body.set(chunk, offset);
        offset += chunk.length;
    }
    return body;
}
function place(url) {
    return url.replace(/[?#].*/, "");
}
