// examples/extension, loaded into each browser and run against the sandbox.
import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { buildExample, INSTALLERS, until } from "../support/extension.js";
import { serveDuring, serveSandbox } from "../support/helpers.js";

const example = await buildExample();
after(example.remove);

/** Time in which a request that must not come would have come. */
const settle = () => setTimeout(1500);
const html = (body, init) =>
  new Response(body, { ...init, headers: { "content-type": "text/html", ...init?.headers } });

for (const [name, install] of Object.entries(INSTALLERS)) {
  describe(`the example extension, in ${name}`, () => {
    let installed;
    let popup;
    before(async () => {
      installed = await install(example.folder);
      popup = await installed.browser.newPage();
      // Firefox reports no end of a navigation to an extension's page.
      popup.goto(installed.popupUrl).catch(() => {});
      await until(() => popup.evaluate(() => document.getElementById("sandbox").value).catch(() => false));
      await popup.evaluate(() => import("./probe.js").then(() => null));
    });
    after(() => installed?.browser.close());

    const rules = () => popup.evaluate(() => chrome.declarativeNetRequest.getSessionRules());
    afterEach(() => until(async () => (await rules()).length === 0));

    /** Uses a control of the popup, and gives what it says. */
    async function use(id, value) {
      const act = (id, value) => {
        const control = document.getElementById(id);
        if (value === undefined) return control.click();
        Object.assign(control, value).dispatchEvent(new Event("change"));
      };
      await popup.evaluate(act, id, value);
      return until(() => popup.evaluate(() => document.getElementById("status").value));
    }

    async function start(t, wrap) {
      const sandbox = await serveSandbox(t, wrap);
      const { origin } = new URL(sandbox.protectedUrl);
      await use("sandbox", { value: origin });
      return { sandbox, origin };
    }

    describe("fetch", () => {
      test("gets rate-limited tokens with their Sec- headers, until the limit", async (t) => {
        const { sandbox } = await start(t);
        for (let count = 0; count < 3; count++) assert.equal(await use("fetch"), "The token was accepted.");
        assert.match(await use("fetch"), /429|limit/);
        const names = ({ headers }) => Object.keys(headers).filter((name) => name.startsWith("sec-token-"));
        for (const seen of sandbox.seen) assert.equal(names(seen).length, seen.party === "attester" ? 3 : 0);
      });

      test("gives each of 30 parallel requests to one URL its own header, or none", async (t) => {
        const url = await serveDuring(
          t,
          () => async (request) =>
            Response.json([await request.text(), request.headers.get("sec-token-client")]),
        );
        const echoed = await popup.evaluate((url) => {
          const fetch = extension.createExtensionFetch();
          const send = async (_, n) =>
            (
              await fetch(url, {
                method: "POST",
                body: `${n}`,
                headers: n % 3 ? { "Sec-Token-Client": `${n}` } : {},
              })
            ).json();
          return Promise.all(Array.from({ length: 30 }, send));
        }, url);
        assert.deepEqual(
          echoed,
          Array.from({ length: 30 }, (_, n) => [`${n}`, n % 3 ? `${n}` : null]),
        );
        assert.deepEqual(await rules(), []);
      });

      test("keeps them from another origin, and leaves no rule after a failure or an abort", async (t) => {
        const echo = await serveDuring(
          t,
          () => (request) => new Response(`${request.headers.get("sec-token-client")}`),
        );
        const routes = {
          "/moved": () => Response.redirect(echo),
          "/drop": assert.fail,
          "/hang": () => new Promise(() => {}),
        };
        const url = await serveDuring(t, () => (request) => routes[new URL(request.url).pathname]());
        const outcomes = await popup.evaluate(async (url) => {
          const fetch = extension.createExtensionFetch();
          const send = (url, signal) =>
            fetch(url, { headers: { "Sec-Token-Client": "secret" }, signal }).then(
              (response) => response.text(),
              (error) => (error.name === "VeilkitError" ? error.code : error.name),
            );
          const unpermitted = url.replace("127.0.0.1", "localhost");
          return Promise.all([
            send(`${url}/moved`),
            send(`${url}/drop`),
            send(`${url}/hang`, AbortSignal.timeout(300)),
            send(unpermitted),
          ]);
        }, url);
        assert.deepEqual(outcomes, ["null", "TypeError", "TimeoutError", "forbiddenHeader"]);
        assert.deepEqual(await rules(), []);
      });

      test("is not undone by an allow rule of the extension's own", async (t) => {
        await start(t);
        const update = (changes) =>
          popup.evaluate((changes) => chrome.declarativeNetRequest.updateSessionRules(changes), changes);
        await update({
          addRules: [
            { id: 7, priority: 100, action: { type: "allow" }, condition: { urlFilter: "attester" } },
          ],
        });
        assert.equal(await use("fetch"), "The token was accepted.");
        await update({ removeRuleIds: [7] });
      });

      test("sweeps away a rule whose owner is gone, and not the extension's own", async () => {
        await popup.evaluate(async () => {
          const rule = (id) => ({
            id,
            action: { type: "block" },
            condition: { urlFilter: "|https://unused.invalid/" },
          });
          await chrome.declarativeNetRequest.updateSessionRules({ addRules: [rule(7), rule(2_000_000_007)] });
          extension.createExtensionFetch();
        });
        await until(async () => (await rules()).length === 1);
        assert.equal((await rules())[0].id, 7);
        await popup.evaluate(() => chrome.declarativeNetRequest.updateSessionRules({ removeRuleIds: [7] }));
      });
    });

    const ring = (name, after = 100) =>
      popup.evaluate(
        async (name, after) => chrome.alarms.create(name, { when: Date.now() + after }),
        name,
        after,
      );
    const alarm = (name) => popup.evaluate(async (name) => ({ ...(await chrome.alarms.get(name)) }), name);
    const uploads = (sandbox) => sandbox.seen.filter(({ method }) => method === "PUT");
    async function totals(sandbox, count) {
      // A script that is stopped before it hears the answer sends the same bytes again.
      const taken = () => uploads(sandbox).flatMap(({ status, body }) => (status < 300 ? `${body}` : []));
      await until(() => new Set(taken()).size >= count);
      return `${(await sandbox.collect(uploads(sandbox)[0].url.split("/").at(-2))).aggregate}`;
    }

    describe("telemetry", () => {
      const ALARM = "veilkit/report";
      /** Opts in with the popup's clock ten minutes slow, so that a report is overdue. */
      async function optInEarlier(t) {
        t.after(() => use("telemetry", { checked: false }));
        await ring(ALARM, 3_600_000);
        await popup.evaluate(() => {
          const { now } = Date;
          Object.assign(Date, { trueNow: now, now: () => now() - 600_000 });
        });
        await use("telemetry", { checked: true });
        await popup.evaluate(() => void Object.assign(Date, { now: Date.trueNow }));
      }

      test("is off until the user opts in, and after opting out only cover is left", async (t) => {
        const { sandbox } = await start(t);
        assert.match(await use("rate"), /Not recorded/);
        await ring(ALARM);
        await until(async () => (await alarm(ALARM)).periodInMinutes);
        assert.deepEqual(sandbox.seen, []);

        await optInEarlier(t);
        assert.match(await use("rate"), /Recorded/);
        await use("telemetry", { checked: false });
        await use("telemetry", { checked: true });
        await ring(ALARM);
        assert.equal(await totals(sandbox, 1), "1,0,0,0,0,0");
      });

      test("leaves on its alarm, and not when something else wakes the script", async (t) => {
        const { sandbox } = await start(t);
        await optInEarlier(t);
        const before = await alarm(ALARM);
        await installed.stopBackground(popup);
        await use("rate");
        await ring("another");
        await until(() =>
          popup.evaluate(
            async () => (await chrome.runtime.getContexts({ contextTypes: ["BACKGROUND"] })).length,
          ),
        );
        await settle();
        assert.deepEqual([sandbox.seen, await alarm(ALARM)], [[], before]);

        await installed.stopBackground(popup);
        await ring(ALARM);
        assert.equal(await totals(sandbox, 1), "0,0,0,0,1,0");
        await until(async () => (await alarm(ALARM)).periodInMinutes);
      });

      test("sets its alarm again if the browser has dropped it", async (t) => {
        const { sandbox } = await start(t);
        await optInEarlier(t);
        await installed.stopBackground(popup);
        await popup.evaluate((name) => chrome.alarms.clear(name), ALARM);
        await ring("another");
        assert.equal(await totals(sandbox, 1), "1,0,0,0,0,0");
      });
    });

    test("a queue outlives the background script, and is flushed on the alarm or at its next start", async (t) => {
      const { sandbox } = await start(t);
      const flush = (flushedTasks) =>
        popup.evaluate((flushedTasks) => chrome.storage.local.set({ flushedTasks }), flushedTasks);
      const enqueue = () => popup.evaluate(async () => (await openFlushedTasks())[0].enqueue(true));
      await flush([await sandbox.addTask({ type: "count" })]);
      t.after(() => flush([]));
      await installed.stopBackground(popup);
      await enqueue();
      await ring("veilkit/flush");
      assert.equal(await totals(sandbox, 1), "1");

      // The script runs now, so only the alarm can send this one.
      await enqueue();
      await ring("veilkit/flush");
      assert.equal(await totals(sandbox, 2), "2");

      await installed.stopBackground(popup);
      await enqueue();
      await ring("another");
      assert.equal(await totals(sandbox, 3), "3");
      await until(async () => (await alarm("veilkit/flush")).periodInMinutes === 1);
    });

    describe("a navigation", () => {
      /** Serves the sandbox with `change` made to its origin's answers, and lists the tokens that come. */
      async function visit(t, path, change = (response) => response, active = false) {
        const tokens = [];
        const { origin } = await start(t, (sandbox) => async (request) => {
          if (!request.url.includes("/origin/")) return sandbox.fetch(request);
          tokens.push(request.headers.get("authorization"));
          return change(await sandbox.fetch(request), request);
        });
        const tab = await popup.evaluate(
          async (url, active) => (await chrome.tabs.create({ url, active })).id,
          origin + path,
          active,
        );
        t.after(() => popup.evaluate((tab) => chrome.tabs.remove(tab), tab));
        const pattern = () => tokens.map((token) => (token ? "token" : "none")).join(" ");
        async function expect(expected) {
          await until(() => tokens.length >= expected.split(" ").length);
          await settle();
          assert.equal(pattern(), expected);
        }
        return { tab, tokens, expect };
      }

      /** The example shows what `onError` hears as its button's title. */
      const reported = (reason) =>
        until(async () => reason.test(await popup.evaluate(() => chrome.action.getTitle({}))));

      test("is answered once, by a script that was stopped, and anew when the user reloads", async (t) => {
        await installed.stopBackground(popup);
        const statuses = [];
        const { tab, tokens, expect } = await visit(
          t,
          "/origin/page?type=rateLimited06#part",
          (response) => statuses.push(response.status) && response,
        );
        await expect("none token");
        await popup.evaluate((tab) => chrome.tabs.reload(tab), tab);
        await expect("none token none token");
        assert.notEqual(tokens[1], tokens[3]);
        assert.deepEqual(statuses, [401, 200, 401, 200]);
      });

      test("is answered when the 401 has no body", async (t) => {
        const { expect } = await visit(t, "/origin/page", (response) =>
          response.ok ? response : new Response(null, response),
        );
        await expect("none token");
      });

      test("gets no second token when the first is refused, though the page reloads itself", async (t) => {
        let challenge;
        const { tokens } = await visit(t, "/origin/page", (response) => {
          const body = challenge ? '<meta http-equiv="refresh" content="1">' : "No.";
          challenge ??= response.headers.get("www-authenticate");
          return html(body, { status: 401, headers: { "www-authenticate": challenge } });
        });
        await until(() => tokens.length >= 5);
        assert.equal(tokens.filter(Boolean).length, 1);
      });

      test("keeps its token from the page's own requests, and from where it is redirected", async (t) => {
        const elsewhere = [];
        const url = await serveDuring(
          t,
          () => (request) => elsewhere.push(request.headers.get("authorization")) && html("Here."),
        );
        await (
          await visit(t, "/origin/page", (response) => (response.ok ? Response.redirect(url) : response))
        ).expect("none token");
        assert.deepEqual([...new Set(elsewhere)], [null]);
        const selfish = (response) => (response.ok ? html('<script>fetch("")</script>') : response);
        await (await visit(t, "/origin/page", selfish)).expect("none token none");
      });

      test("sends its token once, though the origin redirects to the same URL", async (t) => {
        let isAdmitted = false;
        const admit = async (response, request) => {
          if (isAdmitted) return html("Welcome.");
          isAdmitted = response.ok;
          // The rule goes while the request is on its way, as docs/extensions.md says.
          await settle();
          return response.ok ? Response.redirect(request.url) : response;
        };
        await (await visit(t, "/origin/page", admit)).expect("none token none");
      });

      /** Gives the 401s a body, and leaves the image in it loading for ever. */
      const showing =
        (body) =>
        (response, { url }) => {
          if (url.endsWith("/never")) return new Promise(() => {});
          return response.ok
            ? response
            : html(body, {
                status: 401,
                headers: { "www-authenticate": response.headers.get("www-authenticate") },
              });
        };

      test("draws three tokens for a page that takes each and reloads itself", async (t) => {
        await (await visit(t, "/origin/page?reloads=true")).expect("none token none token none token none");
        await reported(/has had its 3 tokens/);
      });

      test("gets a fresh token after each redirect, and four at most", async (t) => {
        const { tokens, expect } = await visit(t, "/origin/page?redirects=1");
        await expect("none token none token");
        assert.notEqual(tokens[1], tokens[3]);
        await (await visit(t, "/origin/page?redirects=9")).expect(`${"none token ".repeat(4)}none`);
      });

      test("is answered though an image never loads", async (t) => {
        await (await visit(t, "/origin/page", showing('<img src="/origin/never">'))).expect(
          "none none token",
        );
      });

      test("is answered after the page has changed its URL", async (t) => {
        const body = '<script>history.replaceState(null, "", "?step=1")</script>';
        await (await visit(t, "/origin/page", showing(body))).expect("none token");
      });

      test("gets no token once its tab has gone elsewhere", async (t) => {
        const leaving = showing('<script>location.replace("/origin/open")</script>');
        const change = (response, request) =>
          request.url.endsWith("/open") ? html("Open.") : leaving(response, request);
        await (await visit(t, "/origin/page", change)).expect("none none");
      });

      // Speculation rules are Chromium's.
      for (const kind of name === "Chromium" ? ["prefetch", "prerender"] : []) {
        test(`is neither made up nor cut short by a ${kind}`, async (t) => {
          t.after(() => popup.bringToFront());
          const rules = `<script type="speculationrules">{"${kind}": [{"urls": ["/origin/page?next"]}]}</script>`;
          const open = (response, { url }) => (url.endsWith("/open") ? html(rules) : response);
          await (await visit(t, "/origin/open", open, true)).expect("none none");

          // The image keeps the 401 on show, so that the request comes while the reload waits.
          const waiting = showing(`${rules}<img src="/origin/never">`);
          await (await visit(t, "/origin/page", waiting, true)).expect("none none none token");
        });
      }

      /** Visits `path` once a service worker answers with `respond`, and expects the origin's statuses. */
      async function behindWorker(t, respond, path, expected, change = (response) => response) {
        const pages = {
          "/origin/install": () =>
            html(`<script>navigator.serviceWorker.register("worker.js");
              navigator.serviceWorker.ready.then(() => { location.href = "${path}"; })</script>`),
          "/origin/worker.js": () =>
            html(`let kept; onfetch = (event) => event.respondWith(${respond})`, {
              headers: { "content-type": "text/javascript" },
            }),
        };
        const statuses = [];
        const serve = (response, request) => {
          const page = pages[new URL(request.url).pathname];
          if (!page) statuses.push(response.status);
          return page ? page() : change(response, request);
        };
        await visit(t, "/origin/install", serve);
        await until(() => statuses.length >= expected.length);
        await settle();
        assert.deepEqual(statuses, expected);
      }

      test("is answered behind the site's service worker", async (t) => {
        for (const respond of ["fetch(event.request)", "fetch(event.request.url)"]) {
          await behindWorker(t, respond, "page#part", [401, 200]);
        }
      });

      test("gets four tokens at most behind one too", async (t) => {
        const statuses = [401, 302, 401, 302, 401, 302, 401, 302, 401];
        await behindWorker(t, "fetch(event.request)", "page?redirects=9", statuses);
        await reported(/at most 4 tokens/);
      });

      test("is reported if a service worker keeps the token out, or hides the tab", async (t) => {
        await behindWorker(
          t,
          "(kept ??= fetch(event.request)).then((first) => first.clone())",
          "page",
          [401],
        );
        await reported(/no request that could carry the token/);
        const body = '<script>history.replaceState(null, "", "other")</script>';
        await behindWorker(t, "fetch(event.request)", "page", [401], showing(body));
        await reported(/no tab shows/);
      });

      test("is left alone if it is a POST, or the issuer is not listed", async (t) => {
        const form = (response, { method }) =>
          method === "GET"
            ? html('<form method="post"></form><script>document.forms[0].submit()</script>')
            : response;
        await (await visit(t, "/origin/page", form)).expect("none none");
        const stranger = await serveSandbox(t);
        await (await visit(t, "/origin/page", (_, request) => stranger.fetch(request.url))).expect("none");
      });
    });
  });
}
