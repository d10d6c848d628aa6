// What a test's function finds in every runtime. A page loads this as it is: no bundler, no import map.
import * as dap from "../../pkg/dap.js";
import { createObliviousFetch } from "../../pkg/ohttp.js";
import * as receipts from "../../pkg/receipts.js";
import * as sandbox from "../../pkg/sandbox.js";
import * as tokens from "../../pkg/tokens.js";

const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
const unhex = (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));

/** The code and message with which `promise` rejects, in a form that can leave a page. */
const failure = (promise) =>
  promise.then(
    () => ({ code: "none", message: "it succeeded" }),
    (error) => ({ ...error, message: error.message }),
  );

/** Has the platform's random source give a vector's bytes first. The package offers no such door. */
async function withRandom(vector, action) {
  const real = crypto.getRandomValues.bind(crypto);
  const queue = [...unhex(vector)];
  crypto.getRandomValues = (view) => {
    // A single byte is the package's check that there is a random source at all.
    if (view.length === 1 || queue.length === 0) return real(view);
    view.set(queue.splice(0, view.length));
    return view;
  };
  try {
    return await action();
  } finally {
    delete crypto.getRandomValues;
  }
}

globalThis.kit = {
  ...dap,
  ...tokens,
  ...receipts,
  ...sandbox,
  createObliviousFetch,
  hex,
  unhex,
  failure,
  withRandom,
};
