import module from "../../wasm/signatures.wasm?module";

export default { name: "signatures.wasm", source: () => module };
