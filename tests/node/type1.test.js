import assert from "node:assert/strict";
import { test } from "node:test";
import { createSandbox } from "veilkit/sandbox";
import { createTokenRequest, parseChallenges } from "veilkit/tokens";
import { damaged, fails } from "../support/helpers.js";
import { visit } from "../support/tokens.js";

const sandbox = await createSandbox();
const site = await visit(sandbox, { type: "voprf" });
const [challenge] = await parseChallenges(await site.challenge());

async function issue(body, issuer = sandbox) {
  const init = { method: "POST", headers: { "content-type": "application/private-token-request" }, body };
  return new Uint8Array(
    await (await issuer.fetch("https://sandbox.invalid/issuer/token-request", init)).arrayBuffer(),
  );
}

test("`fetch` gets a token that the origin takes once, with or without a key in the challenge", async () => {
  for (const sendsKeys of [true, false]) {
    const { client, url, redeem } = await visit(sandbox, { type: "voprf", sendsKeys, freshContext: false });
    assert.equal((await client.fetch(url)).status, 200);
    assert.equal(await redeem(sandbox.seen.at(-1).headers.authorization), 401);
  }
});

test("an answer under another key is refused, though its proof holds for that key", async () => {
  const other = await createSandbox();
  const [{ tokenKey }] = await parseChallenges(await (await visit(other, { type: "voprf" })).challenge());
  const { body, finalize } = await createTokenRequest(challenge);
  body[2] = new Uint8Array(await crypto.subtle.digest("SHA-256", tokenKey))[31];
  await fails(finalize(await issue(body, other)), "verificationFailed", /proof does not hold/);
});

test("each part of the answer is checked", async () => {
  for (const [change, code] of [
    [(answer) => answer.with(0, answer[0] ^ 1), "verificationFailed"],
    [(answer) => answer.with(60, answer[60] ^ 1), "verificationFailed"],
    [(answer) => answer.with(144, answer[144] ^ 1), "verificationFailed"],
    [(answer) => answer.fill(0, 49), "verificationFailed"],
    [(answer) => answer.fill(0, 0, 49), "malformed"],
    [(answer) => answer.fill(255, 97), "malformed"],
    [(answer) => answer.subarray(1), "malformed"],
    [(answer) => Uint8Array.of(...answer, 0), "malformed"],
  ]) {
    const { body, finalize } = await createTokenRequest(challenge);
    await fails(finalize(change(await issue(body))), code);
  }
});

test("a key must be a compressed point, and no damage to it traps the wasm", async () => {
  for (const tokenKey of [
    new Uint8Array(49),
    challenge.tokenKey.with(0, 5),
    challenge.tokenKey.subarray(1),
  ]) {
    await fails(createTokenRequest({ ...challenge, tokenKey }), "malformed", /^the token key/);
  }
  for (const tokenKey of damaged(challenge.tokenKey)) {
    await createTokenRequest({ ...challenge, tokenKey }).catch((error) =>
      assert.equal(error.code, "malformed"),
    );
  }
});

test("of pins for several types, the one of the challenge's type is used", async () => {
  const tokenKeys = await Promise.all(
    ["arc", "blindRsa", "voprf"].map(async (type) => (await visit(sandbox, { type })).tokenKey),
  );
  for (const type of ["voprf", "blindRsa", "arc"]) {
    const { client, url } = await visit(sandbox, { type, sendsKeys: false }, { issuer: { tokenKeys } });
    assert.equal((await client.fetch(url)).status, 200, type);
  }
});
