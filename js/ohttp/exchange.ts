import type { OwnedBytes } from "../bytes.js";
import { answerCipher, type CipherQuestion } from "../host/ciphers.js";
import { drive, wipeLists } from "../host/coroutine.js";
import type { Incoming, Outgoing } from "../host/http.js";
import type { Coroutine } from "../wasm/ohttp.js";

// These mirror src/wasm/ohttp.rs.
interface Post {
  asks: "post";
  request: Outgoing;
}

export interface Answer extends Pick<Incoming, "status" | "headers"> {
  body: OwnedBytes;
}

export type Outcome = Answer | { error: unknown; keyMayBeStale: boolean };

/** Encrypts a request, has `post` carry it to the relay, and decrypts the answer. */
export function exchange(
  start: () => Coroutine,
  post: (request: Outgoing) => Promise<Incoming>,
): Promise<Outcome> {
  const answer = (question: Post | CipherQuestion): Promise<unknown> =>
    question.asks === "post" ? post(question.request) : answerCipher(question);
  return drive(start, answer, wipeLists);
}
