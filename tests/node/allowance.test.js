// How many tokens navigations may draw.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answerNavigations } from "veilkit/extension";
import { Allowance } from "../../js/extension/allowance.ts";

/** How many of 100 draws, 100 ms apart, are allowed. `place(n)` gives the tab and the URL. */
function allowed(allowance, place, start = 0) {
  const isAllowed = (n) => {
    try {
      allowance.draw(...place(n), start + 100 * n);
      return true;
    } catch (error) {
      assert.deepEqual([error.code, error.retryAfterSeconds > 0], ["rateLimited", true]);
      return false;
    }
  };
  return [...Array(100).keys()].filter(isAllowed).length;
}

test("a URL, an origin and a tab each have a bound, which a minute renews", () => {
  for (const [place, most] of [
    [(n) => [n, `https://a.example/#${n}`], 3],
    [(n) => [n, `https://a.example/?${n}`], 20],
    [(n) => [1, `https://${n}.a.example/`], 60],
    [(n) => [n, `https://${n}.example/`], 100],
  ]) {
    const allowance = new Allowance(20);
    assert.deepEqual([allowed(allowance, place), allowed(allowance, place, 70_000)], [most, most]);
  }
});

test("one origin cannot use up another's", () => {
  const allowance = new Allowance(2);
  const counts = ["a", "b"].map((name, at) =>
    allowed(allowance, (n) => [1, `https://${name}.example/${n}`], at * 10_000),
  );
  assert.deepEqual(counts, [2, 2]);
});

test("a refused token pauses that origin in that tab, and redirects earn four tokens", () => {
  const allowance = new Allowance(20);
  const hops = (count) => Array.from({ length: count }, (_, n) => `https://b.example/${n}`);
  for (const [seconds, tabId, url, answered, code] of [
    [0, 1, "https://a.example/#top", ["https://a.example/"], "rejected"],
    [29, 1, "https://a.example/other", [], "policy"],
    [29, 2, "https://a.example/", []],
    [29, 1, "https://b.example/", []],
    [30, 1, "https://a.example/", []],
    [30, 1, "https://b.example/", hops(3)],
    [30, 1, "https://b.example/", hops(4), "policy"],
  ]) {
    const admit = () => allowance.admit(tabId, url, answered, seconds * 1000);
    if (code) assert.throws(admit, { code });
    else assert.doesNotThrow(admit);
  }
});

test("`maxPerMinute` is a positive integer", () => {
  for (const maxPerMinute of [0, 1.5, "20", null]) {
    assert.throws(() => answerNavigations({ client() {}, maxPerMinute }), {
      message: /^maxPerMinute must be/,
    });
  }
});
