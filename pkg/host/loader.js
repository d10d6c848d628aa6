import { VeilkitError } from "../error.js";
export function loader(instantiate, besideScript) {
    let loading;
    const load = async (source) => {
        await instantiate({ module_or_path: await compile(source ?? besideScript()) });
    };
    return (source) => {
        loading ??= load(source).catch((cause) => {
            loading = undefined;
            const message = `veilkit's wasm would not load (${cause}). Serve the .wasm file with the scripts or give ` +
                "its place to init(), and allow 'wasm-unsafe-eval' in any Content-Security-Policy";
            throw new VeilkitError("internal", message, { cause });
        });
        return loading;
    };
}
async function compile(source) {
    if (typeof source === "string" || source instanceof URL) {
        return compile(await (readInNode(source) ?? fetch(source)));
    }
    if (source instanceof Response) {
        if (!source.ok)
            throw new Error(`${source.url} answered with status ${source.status}`);
        const streams = source.headers.get("content-type") === "application/wasm";
        return streams ? WebAssembly.compileStreaming(source) : compile(await source.arrayBuffer());
    }
    if (ArrayBuffer.isView(source)) {
        const { buffer, byteOffset, byteLength } = source;
        return WebAssembly.compile(new Uint8Array(buffer, byteOffset, byteLength));
    }
    return source instanceof WebAssembly.Module ? source : WebAssembly.compile(source);
}
function readInNode(place) {
    const isFileUrl = /^file:/.test(`${place}`);
    if (!isFileUrl && /^[a-z][a-z\d+.-]+:/i.test(`${place}`))
        return undefined;
    const { process } = globalThis;
    const files = process?.getBuiltinModule?.("node:fs/promises");
    return files?.readFile(isFileUrl ? new URL(place) : place);
}
