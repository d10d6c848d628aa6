import { type Bytes, viewOf } from "../bytes.js";
import { VeilkitError } from "../error.js";
import { guard } from "./traps.js";
import type { Init, WasmSource } from "./types.js";

type Load = (source?: WasmSource) => Promise<void>;

export type WasmFile = () => URL;

type Instantiate = (options: { module_or_path: WebAssembly.Module; guard: typeof guard }) => Promise<unknown>;

/** Makes a function that loads one wasm file once. After a failure it tries again. */
export function loader(instantiate: Instantiate, file: WasmFile): Load {
  let loading: Promise<void> | undefined;
  const load = async (source: WasmSource | undefined): Promise<void> => {
    await instantiate({ module_or_path: await compile(source ?? pastViteCache(file())), guard });
  };
  return (source) => {
    loading ??= load(source).catch((cause: unknown) => {
      loading = undefined;
      const message =
        `veilkit's wasm would not load (${cause}). Serve the .wasm file with the scripts or give ` +
        "its place to init(), and allow 'wasm-unsafe-eval' in any Content-Security-Policy";
      throw new VeilkitError("internal", message, { cause });
    });
    return loading;
  };
}

export function withParts<Part extends string>(load: Load, loads: Record<Part, Load>): Init<Part> {
  return async (source, parts) => {
    const loadPart = async ([name, from]: [string, unknown]): Promise<void> => {
      if (Object.hasOwn(loads, name)) return loads[name as Part](from as WasmSource);
      throw new VeilkitError(
        "invalidArgument",
        `"${name}" is not a part: use ${Object.keys(loads).join(", ")}`,
      );
    };
    await Promise.all([load(source), ...Object.entries(parts ?? {}).map(loadPart)]);
  };
}

/** Up to version 7, Vite's development server moves a package's scripts, and leaves its other files. */
function pastViteCache(url: URL): URL {
  return new URL(url.href.replace(/\/node_modules\/\.vite\/deps\/wasm\//, "/node_modules/veilkit/pkg/wasm/"));
}

async function compile(source: WasmSource): Promise<WebAssembly.Module> {
  if (typeof source === "string" || source instanceof URL) {
    return compile(await (readInNode(source) ?? fetch(source)));
  }
  if (source instanceof Response) {
    if (!source.ok) throw new Error(`${source.url} answered with status ${source.status}`);
    const streams = source.headers.get("content-type") === "application/wasm";
    return streams ? WebAssembly.compileStreaming(source) : compile(await source.arrayBuffer());
  }
  if (ArrayBuffer.isView(source)) return WebAssembly.compile(viewOf(source));
  return source instanceof WebAssembly.Module ? source : WebAssembly.compile(source);
}

interface NodeProcess {
  getBuiltinModule?(name: "node:fs/promises"): { readFile(file: string | URL): Promise<Bytes> };
}

/** Node's fetch reads no files. An `import` of `node:fs` would make bundlers look for a polyfill. */
function readInNode(place: string | URL): Promise<Bytes> | undefined {
  const isFileUrl = /^file:/.test(`${place}`);
  if (!isFileUrl && /^[a-z][a-z\d+.-]+:/i.test(`${place}`)) return undefined;
  const { process } = globalThis as { process?: NodeProcess };
  const files = process?.getBuiltinModule?.("node:fs/promises");
  return files?.readFile(isFileUrl ? new URL(place) : place);
}
