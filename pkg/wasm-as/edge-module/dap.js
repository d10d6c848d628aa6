import module from "../../wasm/dap.wasm?module";

export default { name: "dap.wasm", source: () => module };
