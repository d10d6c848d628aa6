import module from "../../wasm/batches.wasm?module";

export default { name: "batches.wasm", source: () => module };
