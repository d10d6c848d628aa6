import { VeilkitError } from "../error.js";
import { compile } from "./loading/compile.js";
import { CAUSES, LoadFailure, loadError } from "./loading/failure.js";
import { guard } from "./traps.js";
import type { Init, WasmSource } from "./types.js";

type Load = (source?: WasmSource) => Promise<void>;

/** One of the package's wasm files, in whichever form the user's build tool gets it. */
export interface WasmFile {
  name: string;
  source(): WasmSource;
}

type Instantiate = (options: { module_or_path: WebAssembly.Module; guard: typeof guard }) => Promise<unknown>;

/** Makes a function that loads one wasm file once. After a failure it tries again. */
export function loader(instantiate: Instantiate, file: WasmFile): Load {
  let loading: Promise<void> | undefined;
  return (source) => {
    loading ??= load(instantiate, file, source).catch((error: unknown) => {
      loading = undefined;
      throw error;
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

async function load(instantiate: Instantiate, file: WasmFile, given: WasmSource | undefined): Promise<void> {
  let source = given;
  try {
    source ??= locate(file);
    await link(instantiate, await compile(source));
  } catch (failure) {
    throw failure instanceof LoadFailure ? loadError(failure, file.name, source, source === given) : failure;
  }
}

function locate(file: WasmFile): WasmSource {
  try {
    return file.source();
  } catch (cause) {
    throw new LoadFailure(CAUSES.noAddress, cause);
  }
}

async function link(instantiate: Instantiate, module: WebAssembly.Module): Promise<void> {
  try {
    await instantiate({ module_or_path: module, guard });
  } catch (cause) {
    throw new LoadFailure(cause instanceof RangeError ? CAUSES.noMemory : CAUSES.otherFile, cause);
  }
}
