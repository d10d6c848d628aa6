// Makes the package's scripts and types from the sources and the wasm, for `cargo xtask build`.
import { writeCommand, writeScripts } from "./scripts.ts";
import { writeSignpost } from "./signpost.ts";
import { writeTypes } from "./types.ts";
import { writeWasmModules } from "./wasm-files.ts";

const [bindings = "", declarations = "", staging = ""] = process.argv.slice(2);

const exportedNames = await writeScripts(bindings, staging);
await writeCommand(staging);
await writeWasmModules(staging);
await writeTypes(declarations, staging);
await writeSignpost(exportedNames, staging);
