import module from "../../wasm/tokens.wasm?module";

export default { name: "tokens.wasm", source: () => module };
