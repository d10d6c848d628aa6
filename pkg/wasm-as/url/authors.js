export default {
  name: "authors.wasm",
  source() {
    return new URL("../../wasm/authors.wasm", import.meta.url);
  },
};
