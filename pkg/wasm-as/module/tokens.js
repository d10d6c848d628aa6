import module from "../../wasm/tokens.wasm";

export default { name: "tokens.wasm", source: () => module };
