import module from "../../wasm/ciphers.wasm?module";

export default { name: "ciphers.wasm", source: () => module };
