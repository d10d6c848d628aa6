export default {
  name: "xwing.wasm",
  source() {
    return new URL("../../wasm/xwing.wasm", import.meta.url);
  },
};
