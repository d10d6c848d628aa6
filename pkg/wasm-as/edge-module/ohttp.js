import module from "../../wasm/ohttp.wasm?module";

export default { name: "ohttp.wasm", source: () => module };
