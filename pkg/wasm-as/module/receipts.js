import module from "../../wasm/receipts.wasm";

export default { name: "receipts.wasm", source: () => module };
