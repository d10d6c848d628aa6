import module from "../../wasm/authors.wasm?module";

export default { name: "authors.wasm", source: () => module };
