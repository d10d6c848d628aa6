import module from "../../wasm/ecdsa.wasm?module";

export default { name: "ecdsa.wasm", source: () => module };
