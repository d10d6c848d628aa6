import * as dap from "veilkit/dap";
import * as receipts from "veilkit/receipts";
import * as tokens from "veilkit/tokens";
import { runInPage } from "./jobs.js";

const loads = [
  dap.init("/static/dap.wasm"),
  tokens.init("/static/tokens.wasm"),
  receipts.init("/static/receipts.wasm"),
];
Promise.all(loads).then(runInPage);
