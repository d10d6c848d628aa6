import { type Bytes } from "../bytes.js";
import type { Coroutine } from "../wasm/receipts.js";
/** Answers a verification's questions until it has a result. */
export declare function carryOut<T>(start: () => Coroutine, artifact?: Bytes | Blob): Promise<T>;
