import { call, fromWasm, hasCode } from "../error.js";
import { answerCipher, type CipherQuestion, KEM_UNAVAILABLE } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import { loader } from "../host/loader.js";
import type { Coroutine } from "../wasm/dap.js";
import instantiate, * as vdafs from "../wasm/vdafs.js";
import vdafsFile from "../wasm/vdafs.wasm";
import type { Report } from "./types.js";
import { encapsulate, X_WING } from "./x-wing.js";

// These two mirror src/wasm/dap/sealing.rs.
type Sealed = Report | { discardKeys: unknown };

interface Sharding extends Record<"values" | "bits" | "nonce" | "context", Uint8Array> {
  asks: "shard";
  draft: string;
  vdaf: string;
}

export const loadVdafs = loader(instantiate, vdafsFile);

/** Carries out src/dap/sealing.rs, which chooses among the keys and says when to `discardKeys`. */
export async function sealReport(start: () => Coroutine, discardKeys: () => Promise<void>): Promise<Report> {
  let loadFailure: unknown;
  const answer = (question: Sharding | CipherQuestion): Promise<unknown> => {
    if (question.asks === "shard") return shard(question);
    if (question.asks !== "agree") return answerCipher(question);
    const agreeing = question.algorithm === X_WING ? encapsulate(...question.inputs) : answerCipher(question);
    return agreeing.catch((error: unknown) => {
      loadFailure ??= error;
      return KEM_UNAVAILABLE;
    });
  };
  const sealed = await drive<Sealed, Sharding | CipherQuestion>(start, answer, wipeLists).catch((error) => {
    // The wasm knows only that a KEM was missing, and not why.
    throw (hasCode(error, "internal") && loadFailure) || error;
  });
  if (!("discardKeys" in sealed)) return sealed;
  await discardKeys();
  throw fromWasm(sealed.discardKeys);
}

async function shard({ draft, vdaf, values, bits, nonce, context }: Sharding): Promise<Uint8Array[]> {
  try {
    await loadVdafs();
    return call(() => vdafs.shard(draft, vdaf, values, bits, nonce, context));
  } finally {
    bits.fill(0);
  }
}
