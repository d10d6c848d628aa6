export default {
  name: "receipts.wasm",
  source() {
    return new URL("../../wasm/receipts.wasm", import.meta.url);
  },
};
