// The page that `npm start` serves: bundled by webpack, with the sandbox on a second origin.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startDemo } from "../../www/server/demo.ts";
import { inEachBrowser } from "../support/runtimes.js";

const demo = await startDemo();
after(demo.close);

async function outcome(page, job) {
  const output = await page.waitForSelector(`#${job} output:is([data-state=done], [data-state=failed])`);
  return output.evaluate((element) => element.value);
}

async function submit(page, job, name, value) {
  await outcome(page, job);
  await page.$eval(`#${job} [name=${name}]`, (input, value) => Object.assign(input, value) && null, value);
  await page.click(`#${job} button`);
  return outcome(page, job);
}

inEachBrowser("the demo", (open) => {
  test("runs all four jobs across origins", async () => {
    assert.notEqual(demo.url, demo.sandboxUrl);
    const page = await open(demo.url);
    assert.match(await outcome(page, "report"), /Reports counted: 1\nTotals by rating: 0,0,0,1,0$/);
    assert.match(await outcome(page, "taskprov"), /Task ID: .{43}\nReports counted: [1-9]/);
    assert.match(
      await outcome(page, "token"),
      /^401 .*\n200 .*directory\n200 .*request\n200 .*\nThe token was accepted/,
    );
    assert.match(await outcome(page, "receipt"), /^Verified: "Release 1.0 is out."/);
  });

  test("shows why bad input fails, and goes on working", async () => {
    const page = await open(demo.url);
    assert.match(await submit(page, "report", "rating", { value: "5" }), /^invalidArgument: .* from 0 to 4$/);
    assert.match(await submit(page, "report", "rating", { value: "0" }), /Totals by rating: 1,0,0,1,0$/);
    assert.match(await submit(page, "taskprov", "info", { value: "" }), /^invalidArgument: info .* 1 to 255/);
    assert.match(await submit(page, "receipt", "tamper", { checked: true }), /^claimMismatch/);
    assert.match(await submit(page, "receipt", "tamper", { checked: false }), /^Verified/);
  });
});
