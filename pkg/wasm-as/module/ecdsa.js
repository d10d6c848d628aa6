import module from "../../wasm/ecdsa.wasm";

export default { name: "ecdsa.wasm", source: () => module };
