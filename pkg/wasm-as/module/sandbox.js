import module from "../../wasm/sandbox.wasm";

export default { name: "sandbox.wasm", source: () => module };
