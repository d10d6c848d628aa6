// From any source to a compiled module. Each step that can fail says which of the causes it was.
import { type Bytes, viewOf } from "../../bytes.js";
import { VeilkitError } from "../../error.js";
import type { WasmSource } from "../types.js";
import { addressOf } from "./address.js";
import { CAUSES, LoadFailure } from "./failure.js";

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): { readFile(file: string | URL): Promise<Bytes> };
}

/** The magic number and the version, with nothing behind them. */
const EMPTY_MODULE = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (typeof WebAssembly === "undefined") throw new LoadFailure(CAUSES.noWebAssembly, undefined);
  // Tags hold across realms, where classes do not.
  const kind = Object.prototype.toString.call(source);
  if (kind.endsWith("WebAssembly.Module]")) return source;
  if (kind.endsWith("ArrayBuffer]") || ArrayBuffer.isView(source)) return compileBytes(source as Bytes);
  if (isResponse(source)) return compileResponse(source);
  const address = addressOf(source);
  if (typeof address === "string") return compile(await (readInNode(address) ?? download(address)));
  const message = "init() takes a URL, a path, a Response, bytes or a WebAssembly.Module";
  throw new VeilkitError("invalidArgument", message);
}

function isResponse(source: WasmSource): source is Response {
  return typeof (source as Response).status === "number";
}

/** Node's fetch reads no files. An `import` of `node:fs` would make bundlers look for a polyfill. */
function readInNode(address: string): Promise<Bytes> | undefined {
  const isFileUrl = address.startsWith("file:");
  if (!isFileUrl && /^[a-z][a-z\d+.-]+:/i.test(address)) return undefined;
  const { process } = globalThis as { process?: NodeProcess };
  const files = process?.getBuiltinModule?.("node:fs/promises");
  return files?.readFile(isFileUrl ? new URL(address) : address).catch((cause: { code?: string }) => {
    throw new LoadFailure(cause.code === "ENOENT" ? CAUSES.missing : CAUSES.refused, cause);
  });
}

async function download(address: string): Promise<Response> {
  try {
    return await fetch(address);
  } catch (cause) {
    // An extension's missing file has no status.
    throw new LoadFailure(isInExtension(address) ? CAUSES.missing : CAUSES.unreachable, cause);
  }
}

async function compileResponse(response: Response): Promise<WebAssembly.Module> {
  const { ok, status, headers } = response;
  if (!ok)
    throw new LoadFailure([404, 410].includes(status) ? CAUSES.missing : CAUSES.refused, `status ${status}`);
  if (response.bodyUsed)
    throw new VeilkitError("invalidArgument", "init() was given a Response that has been read");
  const type = headers.get("content-type");
  if (type === "application/wasm") {
    try {
      return await WebAssembly.compileStreaming(response);
    } catch (cause) {
      // With the body untouched, it is only that this runtime cannot stream this response.
      if (response.bodyUsed)
        throw await diagnose(cause, isCompileError(cause) ? CAUSES.damaged : CAUSES.unreachable);
    }
  }
  const bytes = await response.arrayBuffer().catch((cause: unknown) => {
    throw new LoadFailure(CAUSES.unreachable, cause);
  });
  return compileBytes(bytes, type?.startsWith("text/html") ? CAUSES.pageInstead : CAUSES.damaged);
}

async function compileBytes(bytes: Bytes, ifInvalid = CAUSES.damaged): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(viewOf(bytes));
  } catch (cause) {
    throw await diagnose(cause, ifInvalid);
  }
}

/** Engines word a ban on compiling as they do a bad file. Only a ban stops the empty module too. */
async function diagnose(cause: unknown, unlessBanned: string): Promise<LoadFailure> {
  try {
    await WebAssembly.compile(Uint8Array.from(EMPTY_MODULE));
    return new LoadFailure(unlessBanned, cause);
  } catch {
    const address = globalThis.location?.href;
    if (!address) return new LoadFailure(CAUSES.onlyImported, cause);
    return new LoadFailure(isInExtension(address) ? CAUSES.extensionPolicy : CAUSES.pagePolicy, cause);
  }
}

function isCompileError(error: unknown): boolean {
  return (error as Error).name === "CompileError";
}

function isInExtension(address: string): boolean {
  return /^[\w-]+-extension:/.test(address);
}
