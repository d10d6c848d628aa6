import { type Bytes, viewOf } from "../bytes.js";
import { VeilkitError } from "../error.js";

/** How much of an artifact is in the wasm's memory at once. */
const CHUNK_BYTES = 1 << 20;

/** Reads an artifact piece by piece. The wasm has checked its type before it asks for the first. */
export async function* chunksOf(artifact: Bytes | Blob | undefined): AsyncGenerator<Uint8Array, void> {
  if (!artifact) return;
  try {
    for await (const bytes of "byteLength" in artifact ? [viewOf(artifact)] : contentOf(artifact)) {
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        yield bytes.subarray(start, start + CHUNK_BYTES);
      }
    }
  } catch (cause) {
    throw new VeilkitError("invalidArgument", `the artifact could not be read (${cause})`, { cause });
  }
}

/** A Blob that gives less than it has must not pass for a shorter file. */
async function* contentOf(blob: Blob): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const bytes of typeof blob.stream === "function" ? streamed(blob) : sliced(blob)) {
    length += bytes.length;
    yield bytes;
  }
  if (length < blob.size) throw new Error(`it gave ${length} of ${blob.size} bytes`);
}

async function* streamed(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = blob.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield viewOf(next.value);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** jsdom's Blob has no `stream`, and up to version 26 no `arrayBuffer`. */
async function* sliced(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let start = 0; start < blob.size; start += CHUNK_BYTES) {
    const slice = blob.slice(start, start + CHUNK_BYTES);
    yield viewOf(await (slice.arrayBuffer?.() ?? readWithFileReader(slice)));
  }
}

function readWithFileReader(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error);
    reader.readAsArrayBuffer(blob);
  });
}
