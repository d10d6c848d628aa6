export default {
  name: "type2.wasm",
  source() {
    return new URL("../../wasm/type2.wasm", import.meta.url);
  },
};
