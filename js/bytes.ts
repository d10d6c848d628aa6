/** Bytes that you give: any view, at any offset. They are never changed. */
export type Bytes = ArrayBufferView | ArrayBuffer;

// `Uint8Array<ArrayBuffer>`, in words that TypeScript before 5.7 can read too.
/** Bytes that you get: a copy, which `fetch` takes as a body. */
export type OwnedBytes = ReturnType<Uint8Array["slice"]>;

/** The same memory, as a Uint8Array. */
export function viewOf(bytes: Bytes): OwnedBytes {
  if (!ArrayBuffer.isView(bytes)) return new Uint8Array(bytes);
  return new Uint8Array(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.byteLength);
}
