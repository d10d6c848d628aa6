import module from "../../wasm/ohttp.wasm";

export default { name: "ohttp.wasm", source: () => module };
