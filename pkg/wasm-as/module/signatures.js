import module from "../../wasm/signatures.wasm";

export default { name: "signatures.wasm", source: () => module };
