import module from "../../wasm/authors.wasm";

export default { name: "authors.wasm", source: () => module };
