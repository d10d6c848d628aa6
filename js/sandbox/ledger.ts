import { type OwnedBytes, viewOf } from "../bytes.js";
import { call } from "../error.js";
import * as wasm from "../wasm/sandbox.js";
import type { Ledger, LedgerOptions, LedgerSandbox } from "./ledger-types.js";
import type { Site } from "./site.js";

export function ledgerSandbox(site: Site): LedgerSandbox {
  const bytesOf = async (response: Response): Promise<OwnedBytes> =>
    new Uint8Array(await response.arrayBuffer());
  return {
    createLedger,
    async register(payload) {
      const entry = await site.ask("/ledger/entries", payload as BodyInit);
      return {
        statement: await bytesOf(entry),
        receipt: await bytesOf(await site.ask(`${entry.headers.get("location")}`)),
        keys: await (await site.ask("/ledger/jwks")).json(),
        authorId: (await (await site.ask("/ledger/author")).json()).id,
      };
    },
  };
}

function createLedger(options?: LedgerOptions): Ledger {
  const ledger = call(() => new wasm.Ledger({ issuer: "ledger.example", ...options }));
  return {
    get size() {
      return ledger.size();
    },
    get root() {
      return ledger.root();
    },
    get keys() {
      return call(() => ledger.keys());
    },
    get certificate() {
      return call(() => ledger.certificate());
    },
    get authorKeys() {
      return call(() => ledger.authorKeys());
    },
    get authorId() {
      return call(() => ledger.authorId());
    },
    register(payload) {
      const bytes = typeof payload === "string" ? new TextEncoder().encode(payload) : viewOf(payload);
      return call(() => ledger.register(bytes)) as OwnedBytes;
    },
    append: ({ claimDigest, transactionHash, evidence }) =>
      call(() => ledger.append(viewOf(claimDigest), transactionHash && viewOf(transactionHash), evidence)),
    receipt: (proofs) => call(() => ledger.receipt(proofs ?? {})) as OwnedBytes,
    jsonReceipt: (entry) => call(() => ledger.jsonReceipt(entry)),
    recover: () => call(() => ledger.recover()),
  };
}
