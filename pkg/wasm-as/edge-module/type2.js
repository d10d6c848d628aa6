import module from "../../wasm/type2.wasm?module";

export default { name: "type2.wasm", source: () => module };
