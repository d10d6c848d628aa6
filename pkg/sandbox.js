import { call, VeilkitError } from "./error.js";
import { loader } from "./host/loader.js";
import { Network, serverName } from "./sandbox/network.js";
import instantiate, * as wasm from "./wasm/sandbox.js";
export { VeilkitError } from "./error.js";
export const init = loader(instantiate, () => new URL("./wasm/sandbox.wasm", import.meta.url));
export async function createSandbox({ url = "https://sandbox.invalid", } = {}) {
    if (!URL.canParse(url))
        throw new VeilkitError("invalidArgument", "url must be an absolute URL");
    const [issuerKey] = await Promise.all([generateIssuerKey(), init()]);
    const servers = call(() => new wasm.Servers(issuerKey));
    const network = new Network(servers);
    const at = (path) => new URL(path, url).href;
    async function ask(path, body) {
        const method = body === undefined ? "GET" : "POST";
        const response = await network.carry(new Request(at(path), { method, body }));
        if (response.ok)
            return response;
        const { detail = `status ${response.status}` } = await response.json().catch(() => ({}));
        throw new VeilkitError("rejected", `the sandbox refused ${path}: ${detail}`, { status: response.status });
    }
    const bytesOf = async (response) => new Uint8Array(await response.arrayBuffer());
    return {
        fetch: async (input, init) => network.carry(new Request(input, init)),
        seen: network.seen,
        failNext: (party, fault) => network.failNext(party, fault),
        async addTask(vdaf) {
            const { id } = await (await ask("/collector/tasks", JSON.stringify(vdaf) ?? "")).json();
            return {
                id,
                draft: "dap-09",
                leader: at("/leader/"),
                helper: at("/helper/"),
                timePrecisionSeconds: 3600,
                vdaf,
            };
        },
        async collect(taskId) {
            const { aggregate, ...counts } = await (await ask(`/collector/tasks/${taskId}`)).json();
            return { ...counts, aggregate: Array.isArray(aggregate) ? aggregate.map(BigInt) : BigInt(aggregate) };
        },
        rotateAggregatorKeys: () => call(() => servers.rotateAggregatorKeys()),
        protectedUrl: at("/origin/resource"),
        issuers: { [serverName(new URL(url))]: { directory: at("/.well-known/private-token-issuer-directory") } },
        async register(payload) {
            const entry = await ask("/ledger/entries", payload);
            return {
                statement: await bytesOf(entry),
                receipt: await bytesOf(await ask(`${entry.headers.get("location")}`)),
                keys: await (await ask("/ledger/jwks")).json(),
            };
        },
    };
}
async function generateIssuerKey() {
    const publicExponent = new Uint8Array([1, 0, 1]);
    const algorithm = { name: "RSA-PSS", hash: "SHA-384", modulusLength: 2048, publicExponent };
    const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ["sign"]);
    return new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey));
}
