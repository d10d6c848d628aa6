import module from "../../wasm/batches.wasm";

export default { name: "batches.wasm", source: () => module };
