// The demo as `npm start` serves it, with the sandbox on a second origin, and as a static build.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { bundle, demoConfig } from "../../webpack.config.js";
import { startDemo } from "../../www/server/demo.ts";
import { files } from "../../www/server/http.ts";
import { serveDuring } from "../support/helpers.js";
import { CLAIM, ledgerKey, receipt } from "../support/receipts.js";
import { inPuppeteerBrowsers } from "../support/runtimes.js";

const demo = await startDemo();
after(demo.close);
const scratch = mkdtempSync(join(tmpdir(), "veilkit-static-"));
after(() => rmSync(scratch, { recursive: true }));
await bundle(demoConfig(join(scratch, "any", "path")));

const MARKUP = "<img src=x>";
const text = (page, selector) => page.$eval(selector, (element) => element.textContent);

async function outcome(page, id) {
  await page.waitForSelector(`#${id}:is([data-state=done], [data-state=failed])`, { timeout: 120_000 });
  return text(page, `#${id}`);
}

function set(page, id, value) {
  const change = (control, value) => {
    control.value = value;
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
  };
  return page.$eval(`#${id}`, change, value);
}

/** By the keyboard. */
async function press(page, selector, outputId) {
  await page.focus(selector);
  await page.keyboard.press(" ");
  return outcome(page, outputId);
}

/** The aggregate, after checking that the chart has it equal to the truth. */
async function totals(page) {
  const column = (n) =>
    page.$$eval(`#measure-chart td:nth-of-type(${n})`, (cells) =>
      cells.map((cell) => cell.textContent).join(" "),
    );
  assert.equal(await column(1), await column(2));
  return column(1);
}

async function assertAllPartsRan(page) {
  assert.equal(await outcome(page, "measure-status"), "Reports counted: 1");
  assert.equal(await totals(page), "0 0 0 1 0");
  assert.match(await outcome(page, "provision-verdict"), /opts in to the task .{43}\./);
  assert.equal(await outcome(page, "relay-status"), "Reports counted: 1");
  assert.equal(await outcome(page, "tokens-status"), "The resource is open.");
  assert.match(await outcome(page, "receipts-verdict"), /^Verified/);
}

inPuppeteerBrowsers("the demo", (open) => {
  async function ready(t, url = demo.url) {
    const page = await open(url);
    t.after(() => page.close());
    await assertAllPartsRan(page);
    return page;
  }

  test("shows its code, labels every control, and fits a phone", async (t) => {
    const page = await ready(t);
    assert.match(await text(page, "#measure-code"), /task\.send\(measurement\)/);
    await page.setViewport({ width: 340, height: 700 });
    const faults = await page.evaluate(() => ({
      overflows: document.documentElement.scrollWidth > innerWidth,
      unlabelled: [...document.querySelectorAll("input, select, textarea")].filter(
        (control) => control.labels.length === 0 && !control.ariaLabel,
      ).length,
    }));
    assert.deepEqual(faults, { overflows: false, unlabelled: 0 });
  });

  test("shows what the relay and the gateway each see", async (t) => {
    const page = await ready(t);
    await set(page, "relay-padding", "2000");
    assert.equal(await press(page, "#relay-form [type=submit]", "relay-status"), "Reports counted: 1");
    assert.match(
      await text(page, "#relay-relay"),
      /POST \/relay.*user-agent.*message\/ohttp-req.*2055 bytes/,
    );
    assert.match(await text(page, "#relay-gateway"), /PUT \/leader\/tasks\/.*Headerscontent-typeMedia/);
    await set(page, "relay-padding", "0");
    assert.match(await press(page, "#relay-form [type=submit]", "relay-status"), /^invalidArgument: padTo/);
  });

  test("measures with every draft and VDAF, and says why a value is refused", async (t) => {
    const page = await ready(t);
    await set(page, "measure-value", "5");
    assert.match(
      await press(page, "#measure-form [type=submit]", "measure-status"),
      /^invalidArgument: .* 0 to 4$/,
    );
    let tried = 0;
    for (const draft of ["dap-01", "dap-07", "dap-09", "dap-18"]) {
      await set(page, "measure-draft", draft);
      for (const vdaf of await page.$$eval("#measure-vdaf :enabled", (all) =>
        all.map(({ value }) => value),
      )) {
        await set(page, "measure-vdaf", vdaf);
        assert.equal(
          await press(page, "#measure-form [type=submit]", "measure-status"),
          "Reports counted: 2",
        );
        assert.match(await totals(page), /[1-9]/);
        assert.match(await text(page, "#measure-helper"), /^[\da-f]{32}/);
        tried++;
      }
    }
    assert.equal(tried, 20);
  });

  test("builds and judges headers, and shows their text as text", async (t) => {
    const page = await ready(t);
    await set(page, "provision-info", MARKUP);
    await set(page, "provision-batch", "5");
    await press(page, "#provision-author button", "provision-built");
    assert.match(await outcome(page, "provision-verdict"), /^policy: /);
    assert.ok((await text(page, "#provision-decoded")).includes(MARKUP));
    await set(page, "provision-least", "5");
    assert.match(await outcome(page, "provision-verdict"), /opts in/);
    await set(page, "provision-header", "AAAA");
    assert.match(await outcome(page, "provision-verdict"), /^malformed: /);
  });

  test("steps through every token type, and runs a rate limit out", async (t) => {
    const page = await ready(t);
    for (const type of ["voprf", "blindRsa", "rateLimited01", "rateLimited06", "arc"]) {
      await set(page, "tokens-type", type);
      for (const step of [1, 2, 3])
        assert.match(await press(page, "#tokens-step", "tokens-status"), RegExp(`^Step ${step}`));
      assert.match(await text(page, "#tokens-issuance"), /Request, \d+ bytes.*issuer learns/);
      assert.match(await text(page, "#tokens-redemption"), /Status 200/);
      for (const _ of [2, 3]) assert.match(await press(page, "#tokens-open", "tokens-status"), /^200/);
      assert.match(
        await press(page, "#tokens-open", "tokens-status"),
        /voprf|Rsa/.test(type) ? /^200/ : /^rateLimited/,
      );
    }
    assert.match(await text(page, "#tokens-allowance"), /0 of 3/);
  });

  test("stores a batch of tokens, and then opens the resource without the issuer", async (t) => {
    const page = await ready(t);
    for (const type of ["voprf", "blindRsa", "ristretto"]) {
      await set(page, "tokens-type", type);
      assert.match(
        await press(page, "#tokens-batch", "tokens-status"),
        /^20 tokens are stored, from one request/,
      );
      for (const _ of [1, 2, 3]) await press(page, "#tokens-step", "tokens-status");
      assert.match(await text(page, "#tokens-issuance"), /stored batch/);
      assert.match(await text(page, "#tokens-redemption"), /Status 200/);
      assert.match(await press(page, "#tokens-batch", "tokens-status"), /^19 tokens .* not asked/);
    }
  });

  test("draws a receipt's path, fails it for a flipped byte, and sends no file anywhere", async (t) => {
    const page = await ready(t);
    const count = (selector) => page.$$eval(selector, (all) => all.length);
    assert.ok((await count("#receipts-tree .sibling")) >= 3);
    assert.match(await press(page, "#receipts-flip", "receipts-verdict"), /^verificationFailed/);
    assert.ok((await count("#receipts-tree .changed")) >= 2);

    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    const key = ledgerKey();
    writeFileSync(join(scratch, "receipt.cose"), receipt(key, { issuer: MARKUP }));
    await (await page.$("#receipts-file-file")).uploadFile(join(scratch, "receipt.cose"));
    await page.waitForFunction(() =>
      document.getElementById("receipts-verdict").value.startsWith("unknownKey"),
    );
    await set(page, "receipts-subject-kind", "claimDigest");
    await set(page, "receipts-subject", CLAIM.toString("hex"));
    await page.$eval(
      "#receipts-keys",
      (box, pem) => {
        const event = Object.assign(new Event("drop"), {
          dataTransfer: { files: [new File([pem], "key.pem")] },
        });
        box.dispatchEvent(event);
      },
      key.pem,
    );
    await page.waitForFunction(() =>
      document.getElementById("receipts-verdict").value.startsWith("Verified"),
    );
    assert.ok((await text(page, "#receipts-facts")).includes(MARKUP));
    assert.deepEqual([await count("img"), requests], [0, []]);
  });

  test("shows who wrote a statement, and says when that was not checked", async (t) => {
    const page = await ready(t);
    const verdict = await press(page, "#receipts-sample-statement", "receipts-verdict");
    assert.match(verdict, /^Verified: .* and the author .* revocation were not checked/);
    const author = await page.$eval("#receipts-author", (box) => box.value);
    assert.ok((await text(page, "#receipts-facts")).startsWith(`Author${author}`));
    for (const [value, expected] of [
      [`${author}x`, "unknownKey"],
      ["", "Who wrote the statement was not checked"],
    ]) {
      await set(page, "receipts-author", value);
      await page.waitForFunction(
        (part) => document.getElementById("receipts-verdict").value.includes(part),
        {},
        expected,
      );
    }
    assert.ok((await text(page, "#receipts-facts")).startsWith(`Says it is by${author}`));
  });

  test("runs as static files below any path, and paints while it simulates 1,000 users", async (t) => {
    const page = await ready(t, `${await serveDuring(t, () => files(scratch))}/any/path/`);
    assert.equal(await text(page, "#sandbox"), "inside this page");
    await page.evaluate(() => {
      globalThis.painted = new Set();
      const look = () =>
        painted.add(document.getElementById("measure-progress").value) && requestAnimationFrame(look);
      look();
    });
    assert.equal(await press(page, "#measure-simulate", "measure-status"), "Reports counted: 1,001");
    assert.match(await totals(page), /^(\d+ ){4}\d+$/);
    assert.ok((await page.evaluate(() => painted.size)) > 10);
  });
});
