import { call } from "../error.js";
const PARTIES = new Map([
    ["leader", "leader"],
    ["helper", "helper"],
    ["collector", "collector"],
    ["origin", "origin"],
    ["issuer", "issuer"],
    [".well-known", "issuer"],
    ["ledger", "ledger"],
]);
export class Network {
    seen = [];
    #faults = [];
    #servers;
    constructor(servers) {
        this.#servers = servers;
    }
    failNext(party, fault) {
        this.#faults.push({ party, fault });
    }
    async carry(request) {
        const { method, url } = request;
        const body = new Uint8Array(await request.arrayBuffer());
        request.signal.throwIfAborted();
        const party = method === "OPTIONS" ? undefined : PARTIES.get(new URL(url).pathname.split("/")[1]);
        const index = this.#faults.findIndex((queued) => queued.party === party);
        const fault = index < 0 ? undefined : this.#faults.splice(index, 1)[0]?.fault;
        if (fault === "lostRequest")
            throw new TypeError("the sandbox lost the request");
        const response = typeof fault === "object" ? refusal(fault) : this.#serve(request, body);
        if (party) {
            const headers = Object.fromEntries(request.headers);
            this.seen.push({ party, method, url, headers, body, status: response.status });
        }
        if (fault === "lostAnswer")
            throw new TypeError("the sandbox lost the answer");
        return response;
    }
    #serve(request, body) {
        const url = new URL(request.url);
        const head = JSON.stringify({
            method: request.method,
            host: serverName(url),
            path: url.pathname,
            query: [...url.searchParams],
            headers: [...request.headers],
            receivedAt: Math.floor(Date.now() / 1000),
        });
        const answer = call(() => this.#servers.handle(head, body));
        return new Response(answer.body.length > 0 ? answer.body : null, answer);
    }
}
export function serverName(url) {
    return url.protocol === "http:" && url.port === "" ? `${url.host}:80` : url.host;
}
function refusal({ status, retryAfterSeconds }) {
    const headers = new Headers({
        "access-control-allow-origin": "*",
        "access-control-expose-headers": "retry-after",
    });
    if (retryAfterSeconds !== undefined)
        headers.set("retry-after", `${retryAfterSeconds}`);
    return new Response(null, { status, headers });
}
