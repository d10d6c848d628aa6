import * as dap from "veilkit/dap";
import * as receipts from "veilkit/receipts";
import * as tokens from "veilkit/tokens";
import * as type2 from "veilkit/tokens/type2";
import { runInPage } from "./jobs.js";

const loads = [
  dap.init("/static/dap.wasm"),
  tokens.init("/static/tokens.wasm"),
  type2.init("/static/type2.wasm"),
  receipts.init("/static/receipts.wasm"),
];
Promise.all(loads).then(runInPage);
