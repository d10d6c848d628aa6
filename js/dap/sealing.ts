import { call, hasCode } from "../error.js";
import { answerCipher, type CipherQuestion } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import { loader } from "../host/loader.js";
import type { Coroutine } from "../wasm/dap.js";
import instantiate, * as vdafs from "../wasm/vdafs.js";
import vdafsFile from "../wasm/vdafs.wasm";
import type { Report } from "./types.js";
import { encapsulate, X_WING } from "./x-wing.js";

/** Mirrors src/wasm/dap/sealing.rs. */
interface Sharding extends Record<"values" | "bits" | "nonce" | "context", Uint8Array> {
  asks: "shard";
  draft: string;
  vdaf: string;
}

export const loadVdafs = loader(instantiate, vdafsFile);

/** Where X-Wing cannot be loaded or refuses the key, it starts again without, and so takes the next key. */
export function sealReport(start: (hasXWing: boolean) => Coroutine): Promise<Report> {
  let needsXWing = false;
  const seal = (begin: () => Coroutine): Promise<Report> => drive(begin, answer, wipeLists);
  const answer = (question: Sharding | CipherQuestion): Promise<unknown> => {
    if (question.asks === "shard") return shard(question);
    if (question.asks !== "agree" || question.algorithm !== X_WING) return answerCipher(question);
    needsXWing = true;
    return encapsulate(...question.inputs);
  };
  return seal(() => start(true)).catch((error: unknown) => {
    if (!(needsXWing && hasCode(error, "internal", "malformed"))) throw error;
    return seal(() => {
      try {
        return start(false);
      } catch {
        // There is no other key, so the first failure is the one to mend.
        throw error;
      }
    });
  });
}

async function shard({ draft, vdaf, values, bits, nonce, context }: Sharding): Promise<Uint8Array[]> {
  try {
    await loadVdafs();
    return call(() => vdafs.shard(draft, vdaf, values, bits, nonce, context));
  } finally {
    bits.fill(0);
  }
}
