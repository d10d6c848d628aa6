import module from "../../wasm/xwing.wasm?module";

export default { name: "xwing.wasm", source: () => module };
