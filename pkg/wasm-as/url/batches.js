export default {
  name: "batches.wasm",
  source() {
    return new URL("../../wasm/batches.wasm", import.meta.url);
  },
};
