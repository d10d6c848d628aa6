import { call, hasCode } from "../error.js";
import { abortable, signalOf } from "../host/abort.js";
import { Transport } from "../host/http.js";
import * as wasm from "../wasm/tokens.js";
import { IssuerLink } from "./issuer.js";
import { repeatAt } from "./repeat.js";
export function openClient(options) {
    const policy = call(() => new wasm.Policy(options, globalThis.location?.href));
    const transport = new Transport(options);
    const links = new Map();
    for (const [name, issuer] of Object.entries(options.issuers)) {
        links.set(name, new IssuerLink(name, issuer, transport));
    }
    async function begin(offers, signal) {
        let firstRefusal;
        for (const offer of offers) {
            const link = links.get(offer.issuerName);
            try {
                return [link, await link.begin(offer, signal)];
            }
            catch (error) {
                if (!hasCode(error, "policy", "unsupported", "malformed"))
                    throw error;
                firstRefusal ??= error;
            }
        }
        throw firstRefusal;
    }
    async function answer(offers, signal) {
        const [link, issuance] = await begin(offers, signal);
        return link.finish(issuance, signal);
    }
    function offersIn(response, origin) {
        if (response.status !== 401)
            return undefined;
        try {
            return call(() => policy.offers(response.headers.get("www-authenticate"), { origin }));
        }
        catch (error) {
            if (hasCode(error, "internal"))
                throw error;
            return undefined;
        }
    }
    return {
        async authorize(header, options) {
            const signal = signalOf(options);
            const offers = call(() => policy.offers(header, options));
            return answer(offers, signal);
        },
        async fetch(input, init) {
            const request = new Request(input, init);
            const spare = request.clone();
            const response = await transport.fetch(request);
            const offers = offersIn(response, response.redirected ? response.url : request.url);
            const repeat = offers && repeatAt(response, spare);
            if (!repeat)
                return response;
            response.body?.cancel().catch(() => { });
            repeat.headers.set("authorization", await answer(offers, request.signal));
            return abortable(transport.fetch(repeat), request.signal);
        },
    };
}
