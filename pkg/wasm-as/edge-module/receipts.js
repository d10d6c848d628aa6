import module from "../../wasm/receipts.wasm?module";

export default { name: "receipts.wasm", source: () => module };
