import module from "../../wasm/xwing.wasm";

export default { name: "xwing.wasm", source: () => module };
