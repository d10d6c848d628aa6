/** Bytes that you give: any view, at any offset. They are never changed. */
export type Bytes = ArrayBufferView | ArrayBuffer;
/** Bytes that you get: a copy, which `fetch` takes as a body. */
export type OwnedBytes = ReturnType<Uint8Array["slice"]>;
/** The same memory, as a Uint8Array. */
export declare function viewOf(bytes: Bytes): OwnedBytes;
