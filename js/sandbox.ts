import { call, VeilkitError } from "./error.js";
import { loader } from "./host/loader.js";
import type { WasmSource } from "./host/types.js";
import { dapSandbox } from "./sandbox/dap.js";
import { generateIssuerKey } from "./sandbox/issuer-key.js";
import { ledgerSandbox } from "./sandbox/ledger.js";
import { serverName } from "./sandbox/network.js";
import { obliviousSandbox } from "./sandbox/oblivious.js";
import { Site } from "./sandbox/site.js";
import { tokenSandbox } from "./sandbox/tokens.js";
import type { Sandbox } from "./sandbox/types.js";
import instantiate, * as wasm from "./wasm/sandbox.js";
import sandboxFile from "./wasm/sandbox.wasm";

export { type ErrorCode, VeilkitError } from "./error.js";
export type * from "./sandbox/dap-types.js";
export type * from "./sandbox/ledger-types.js";
export type * from "./sandbox/oblivious-types.js";
export type * from "./sandbox/tokens-types.js";
export type * from "./sandbox/types.js";

/** Optional: load the wasm now, or from a place of your choice. */
export const init: (source?: WasmSource) => Promise<void> = loader(instantiate, sandboxFile);

/**
 * A test double for every server that veilkit talks to, with real cryptography and state in memory.
 * It holds all parties' secrets in one place, so it protects nobody.
 *
 * `url` is the origin in the URLs that it hands out: where you serve it, if you do.
 *
 * @example
 * const sandbox = await createSandbox();
 * const task = await createTask({ ...(await sandbox.addTask({ type: "count" })), fetch: sandbox.fetch });
 * await task.send(true);
 * console.log((await sandbox.collect(task.id)).aggregate); // 1n
 */
export async function createSandbox(options: { url?: string | URL } = {}): Promise<Sandbox> {
  const { url = "https://sandbox.invalid", ...others } = options;
  const [other] = Object.keys(others);
  if (other) throw new VeilkitError("invalidArgument", `"${other}" is not known in the options: use url`);
  if (!URL.canParse(url)) throw new VeilkitError("invalidArgument", "url must be an absolute URL");
  await init();
  const issuerKey = await generateIssuerKey();
  const servers = call(() => new wasm.Servers(serverName(new URL(url)), issuerKey));
  const site = new Site(new URL(url), servers);
  const { network } = site;
  return {
    fetch: async (input, init) => network.carry(new Request(input, init)),
    seen: network.seen,
    failNext: (party, fault) => network.failNext(party, fault),
    ...dapSandbox(site),
    ...tokenSandbox(site),
    ...ledgerSandbox(site),
    ...obliviousSandbox(site),
  };
}
