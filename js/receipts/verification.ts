import { type Bytes, viewOf } from "../bytes.js";
import { VeilkitError } from "../error.js";
import { drive } from "../host/coroutine.js";
import type { Coroutine } from "../wasm/receipts.js";
import { type Check, checkPoint, type Key, verifies } from "./signatures.js";

type Question = { asks: "point"; key: Key } | ({ asks: "signature" } & Check) | { asks: "chunk" };

/** How much of an artifact is in the wasm's memory at once. */
const CHUNK_BYTES = 1 << 20;

/** Answers a verification's questions until it has a result. */
export async function carryOut<T>(start: () => Coroutine, artifact?: Bytes | Blob): Promise<T> {
  const chunks = chunksOf(artifact);
  const answer = async (question: Question): Promise<unknown> => {
    if (question.asks === "chunk") return (await chunks.next()).value;
    return question.asks === "point" ? checkPoint(question.key) : verifies(question);
  };
  return drive<T, Question>(start, answer).finally(() => chunks.return());
}

async function* chunksOf(artifact: Bytes | Blob | undefined): AsyncGenerator<Uint8Array, void> {
  try {
    if (artifact && "stream" in artifact) yield* streamed(artifact.stream().getReader());
    else if (artifact) yield* pieces(viewOf(artifact));
  } catch (cause) {
    throw new VeilkitError("invalidArgument", `the artifact could not be read (${cause})`, { cause });
  }
}

async function* streamed(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield* pieces(next.value);
  } finally {
    reader.cancel().catch(() => {});
  }
}

function* pieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield bytes.subarray(start, start + CHUNK_BYTES);
  }
}
