import type { Bytes } from "../bytes.js";
import { drive } from "../host/coroutine.js";
import type { Coroutine } from "../wasm/receipts.js";
import { chunksOf } from "./artifact.js";
import { type Author, resolve } from "./authors.js";
import { type Check, checkPoint, type Key, verifies } from "./signatures.js";

type Question =
  | { asks: "point"; key: Key }
  | ({ asks: "signature" } & Check)
  | ({ asks: "author" } & Author)
  | { asks: "chunk" };

/** Answers a verification's questions until it has a result. */
export async function runVerification<T>(start: () => Coroutine, artifact?: Bytes | Blob): Promise<T> {
  const chunks = chunksOf(artifact);
  const answer = async (question: Question): Promise<unknown> => {
    if (question.asks === "chunk") return (await chunks.next()).value;
    if (question.asks === "author") return resolve(question);
    return question.asks === "point" ? checkPoint(question.key) : verifies(question);
  };
  return drive<T, Question>(start, answer).finally(() => chunks.return());
}
