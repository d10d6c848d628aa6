import module from "../../wasm/type2.wasm";

export default { name: "type2.wasm", source: () => module };
