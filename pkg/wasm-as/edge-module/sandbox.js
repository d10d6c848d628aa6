import module from "../../wasm/sandbox.wasm?module";

export default { name: "sandbox.wasm", source: () => module };
