export default {
  name: "dap.wasm",
  source() {
    return new URL("../../wasm/dap.wasm", import.meta.url);
  },
};
