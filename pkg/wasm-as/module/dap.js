import module from "../../wasm/dap.wasm";

export default { name: "dap.wasm", source: () => module };
