import { call, VeilkitError } from "./error.js";
import { loader } from "./host/loader.js";
import type { WasmSource } from "./host/types.js";
import { createLedger } from "./sandbox/ledger.js";
import { Network, serverName } from "./sandbox/network.js";
import type { Sandbox } from "./sandbox/types.js";
import instantiate, * as wasm from "./wasm/sandbox.js";

export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./sandbox/types.js";

/** Optional: load the wasm now, or from somewhere other than beside this script. */
export const init: (source?: WasmSource) => Promise<void> = loader(
  instantiate,
  () => new URL("./wasm/sandbox.wasm", import.meta.url),
);

/**
 * A test double for every server that veilkit talks to, with real cryptography and state in memory.
 * It holds all parties' secrets in one place, so it protects nobody.
 *
 * `url` is the origin in the URLs that it hands out: where you serve it, if you do.
 */
export async function createSandbox(options: { url?: string | URL } = {}): Promise<Sandbox> {
  const { url = "https://sandbox.invalid", ...others } = options;
  const [other] = Object.keys(others);
  if (other) throw new VeilkitError("invalidArgument", `"${other}" is not known in the options: use url`);
  if (!URL.canParse(url)) throw new VeilkitError("invalidArgument", "url must be an absolute URL");
  const [issuerKey] = await Promise.all([generateIssuerKey(), init()]);
  const issuerName = serverName(new URL(url));
  const servers = call(() => new wasm.Servers(issuerName, issuerKey));
  const network = new Network(servers);
  const at = (path: string): string => new URL(path, url).href;
  const directory = at("/.well-known/private-token-issuer-directory");

  async function ask(path: string, body?: BodyInit): Promise<Response> {
    const method = body === undefined ? "GET" : "POST";
    const response = await network.carry(new Request(at(path), { method, body }));
    if (response.ok) return response;
    const { detail = `status ${response.status}` } = await response.json().catch(() => ({}));
    throw new VeilkitError("rejected", `the sandbox refused ${path}: ${detail}`, { status: response.status });
  }
  const bytesOf = async (response: Response): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await response.arrayBuffer());

  return {
    fetch: async (input, init) => network.carry(new Request(input, init)),
    seen: network.seen,
    failNext: (party, fault) => network.failNext(party, fault),

    async addTask(vdaf, { draft } = {}) {
      const added = await ask(`/collector/tasks?${new URLSearchParams(draft && { draft })}`, toJson(vdaf));
      return { ...(await added.json()), vdaf };
    },
    async collect(taskId, { prefixes = [] } = {}) {
      const digits = Array.from(prefixes, (prefix) => Array.from<unknown>(prefix).map(Number).join(""));
      const collected = await ask(`/collector/tasks/${taskId}?prefixes=${digits}`);
      const { aggregate, ...counts } = await collected.json();
      return { ...counts, aggregate: Array.isArray(aggregate) ? aggregate.map(BigInt) : BigInt(aggregate) };
    },
    secretsOf: async (taskId) => (await ask(`/collector/tasks/${taskId}/secrets`)).json(),
    rotateAggregatorKeys: () => call(() => servers.rotateAggregatorKeys()),

    protectedUrl: at("/origin/resource"),
    issuers: { [issuerName]: { directory } },
    protect(resource) {
      const query = new URLSearchParams(Object.entries(resource).map(([name, value]) => [name, `${value}`]));
      const attester = { requestUrl: `${at("/attester/token-request")}{?issuer}` };
      const issuer = {
        directory: resource.type === "rateLimited01" ? at("/.well-known/token-issuer-directory") : directory,
        ...(resource.type.startsWith("rateLimited") && attester),
        ...(resource.arcProfile && { arcProfile: resource.arcProfile }),
      };
      return { url: at(`/origin/resource?${query}`), issuers: { [issuerName]: issuer } };
    },
    async rotateTokenKeys({ rsaBits } = {}) {
      const key = await generateIssuerKey(rsaBits);
      call(() => servers.rotateTokenKeys(key));
    },

    createLedger,
    async register(payload) {
      const entry = await ask("/ledger/entries", payload as BodyInit);
      return {
        statement: await bytesOf(entry),
        receipt: await bytesOf(await ask(`${entry.headers.get("location")}`)),
        keys: await (await ask("/ledger/jwks")).json(),
      };
    },
  };
}

/** JSON in which a bigint is a number with all its digits. */
function toJson(value: unknown): string {
  const marked = JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));
  return marked?.replace(/"(\d+)n"/g, "$1") ?? "";
}

async function generateIssuerKey(modulusLength = 2048): Promise<Uint8Array> {
  const publicExponent = new Uint8Array([1, 0, 1]);
  const algorithm = { name: "RSA-PSS", hash: "SHA-384", modulusLength, publicExponent };
  const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ["sign"]);
  return new Uint8Array(await crypto.subtle.exportKey("pkcs8", privateKey));
}
