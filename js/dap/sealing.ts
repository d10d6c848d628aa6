import { call } from "../error.js";
import { answerCipher, type CipherQuestion } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import { loader } from "../host/loader.js";
import type { Coroutine } from "../wasm/dap.js";
import instantiate, * as vdafs from "../wasm/vdafs.js";
import vdafsFile from "../wasm/vdafs.wasm";
import type { Report } from "./types.js";

/** Mirrors src/wasm/dap/sealing.rs. */
interface Sharding extends Record<"values" | "bits" | "nonce" | "context", Uint8Array> {
  asks: "shard";
  draft: string;
  vdaf: string;
}

export const loadVdafs = loader(instantiate, vdafsFile);

export function sealReport(start: () => Coroutine): Promise<Report> {
  const answer = (question: Sharding | CipherQuestion): Promise<unknown> =>
    question.asks === "shard" ? shard(question) : answerCipher(question);
  return drive(start, answer, wipeLists);
}

async function shard({ draft, vdaf, values, bits, nonce, context }: Sharding): Promise<Uint8Array[]> {
  try {
    await loadVdafs();
    return call(() => vdafs.shard(draft, vdaf, values, bits, nonce, context));
  } finally {
    bits.fill(0);
  }
}
