import module from "../../wasm/ciphers.wasm";

export default { name: "ciphers.wasm", source: () => module };
