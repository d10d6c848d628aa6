// Why a wasm file would not load, and what to do about it.
import { VeilkitError } from "../../error.js";
import type { WasmSource } from "../types.js";
import { addressOf } from "./address.js";

const SERVE_IT = "Put the file from veilkit/pkg/wasm there, or give its place to init()";
const POLICY = "script-src 'self' 'wasm-unsafe-eval'";

export const CAUSES = {
  noAddress: "the bundler left no address for it. Import veilkit by name, or give its place to init()",
  missing: `it is not there. ${SERVE_IT}`,
  pageInstead: `the server sent a web page, as many do for a missing file. ${SERVE_IT}`,
  refused: "it could not be read. Check the permissions, or the server's log",
  unreachable: "no answer came. Check the connection, and that CORS and connect-src allow the request",
  damaged: "it is not valid wasm. Copy or serve it whole, as a binary file",
  otherFile: "it is another file, or from another version of veilkit. Use the installed version's",
  noMemory: "there is too little memory",
  noWebAssembly: "WebAssembly is switched off here, as in Safari's Lockdown Mode",
  pagePolicy: `the Content-Security-Policy forbids wasm. Allow ${POLICY}`,
  extensionPolicy:
    "the extension's policy forbids wasm. Add this to its manifest (in WXT, under manifest in " +
    `wxt.config.ts): "content_security_policy": { "extension_pages": "${POLICY}" }`,
  onlyImported: "this runtime compiles no wasm. Import the .wasm file as a module, and give that to init()",
};

/** A failure whose file and place are not yet named. Its message is one of `CAUSES`. */
export class LoadFailure extends Error {
  constructor(message: string, cause: unknown) {
    super(message, { cause });
  }
}

export function loadError(
  { message, cause }: LoadFailure,
  name: string,
  source: WasmSource | undefined,
  wasGiven: boolean,
): VeilkitError {
  const held = wasGiven ? "what init() was given" : "the script";
  // A data: URL is as long as the file.
  const place = (source && addressOf(source)?.replace(/^(data:).*/s, "a $1 URL")) || held;
  const summary = `veilkit's ${name} would not load from ${place}${cause ? ` (${cause})` : ""}`;
  return new VeilkitError("internal", `${summary}: ${message}`, { cause });
}
