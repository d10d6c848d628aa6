// What importing a wasm file gives depends on the build: see scripts/package/wasm-files.ts.
declare module "*.wasm" {
  const file: import("./host/loader.js").WasmFile;
  export default file;
}
