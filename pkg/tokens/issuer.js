import { call, hasCode, VeilkitError } from "../error.js";
import { abortable } from "../host/abort.js";
import { Cached } from "../host/cache.js";
import { toHeaders } from "../host/http.js";
import * as wasm from "../wasm/tokens.js";
export class IssuerLink {
    #transport;
    #attestation;
    #directory = new Cached();
    constructor(name, { headers }, transport) {
        const check = (given) => toHeaders(given, `issuers.${name}.headers`);
        if (typeof headers === "function") {
            this.#attestation = async () => check(await headers());
        }
        else {
            const fixed = check(headers);
            this.#attestation = () => fixed;
        }
        this.#transport = transport;
    }
    async begin(offer, signal) {
        const request = offer.directoryRequest();
        if (!request)
            return call(() => offer.begin(wasm.Directory.empty()));
        const load = async (options) => {
            const answer = await this.#transport.exchange(request, options).catch(suggestPins);
            return call(() => offer.readDirectory(answer));
        };
        const attempt = async () => {
            const directory = await this.#directory.get(load, signal);
            return call(() => offer.begin(directory));
        };
        return attempt().catch((error) => {
            if (!hasCode(error, "policy"))
                throw error;
            this.#directory.forget();
            return attempt();
        });
    }
    async finish(issuance, signal) {
        try {
            const headers = await abortable(this.#attestation(), signal);
            const redirect = [...headers].length > 0 ? "manual" : "follow";
            const answer = await this.#transport.exchange(issuance.request, { headers, redirect, signal });
            return call(() => issuance.finish(answer));
        }
        catch (error) {
            if (hasCode(error, "rejected", "verificationFailed", "network"))
                this.#directory.forget();
            throw error;
        }
        finally {
            issuance.free();
        }
    }
}
function suggestPins(error) {
    if (!hasCode(error, "network"))
        throw error;
    const message = `${error.message}. With requestUrl and tokenKeys, the directory is not needed`;
    throw new VeilkitError("network", message, { cause: error.cause });
}
