// Seeded parameters and measurements: whatever is sharded, prio verifies it and finds the plain total.
import assert from "node:assert/strict";
import { test } from "node:test";
import { seeded } from "../support/helpers.js";
import { roundTrip } from "../support/janus.js";

const CASES = 25;
const here = (action, ...values) => action(...values);
const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const sum = (numbers) => numbers.reduce((total, number) => total + BigInt(number), 0n);
const columns = (rows) => rows[0].map((_, index) => sum(rows.map((row) => row[index])));

/** Each VDAF gives its parameters, a way to draw a measurement, and the total of such. */
function vdafs(draft, random) {
  /** From `least` to `most`, and at either end one time in four. */
  const between = (least, most) => [least, most, random(least, most), random(least, most)][random(0, 3)];
  const range = (widest) => {
    const bits = between(1, widest);
    const most = 2n ** BigInt(bits) - 1n;
    const max = draft === "dap-18" ? between(most / 2n + 1n, most) : most;
    return [draft === "dap-18" ? { max } : { bits }, max];
  };
  const shape = () => ({ length: between(1, 40), chunkLength: between(1, 24) });
  /** With few gadget calls: prio 0.18 verifies in time that grows with their square. */
  const vector = () => {
    const sizes = { length: between(1, 10), chunkLength: between(1, 24) };
    return [sizes, range(Math.min(60, 6 * sizes.chunkLength))];
  };
  const summands = (extra) => {
    const [sizes, [limit, max]] = vector();
    return [{ ...sizes, ...limit, ...extra }, () => list(sizes.length, () => between(0n, max)), columns];
  };
  const spread = (length, total, most) => {
    const parts = list(length, () => 0n);
    for (let step = 0, left = total; step < 4 * length && left > 0n; step++) {
      const index = random(0, length - 1);
      const part = between(0n, left) % (most - parts[index] + 1n);
      [parts[index], left] = [parts[index] + part, left - part];
    }
    return parts;
  };
  const oneHot = (length, indexOf) => (values) =>
    columns(values.map((value) => list(length, (i) => Number(i === indexOf(value)))));

  const all = {
    count: () => [{}, () => random(0, 1), sum],
    sum: () => {
      const [limit, max] = range(60);
      return [limit, () => between(0n, max), sum];
    },
  };
  if (draft === "dap-01") {
    all.histogram = () => {
      let boundary = -1;
      const buckets = list(between(1, 40), () => (boundary += between(1, 3)));
      const indexOf = (value) => buckets.filter((bucket) => bucket < value).length;
      return [{ buckets }, () => between(0, boundary + 1), oneHot(buckets.length + 1, indexOf)];
    };
    return all;
  }
  all.sumVec = summands;
  all.histogram = () => {
    const sizes = shape();
    return [sizes, () => between(0, sizes.length - 1), oneHot(sizes.length, Number)];
  };
  all.poplar1 = () => {
    const bits = between(1, 70);
    const strings = list(3, () => list(bits, () => random(0, 1)));
    const level = between(1, bits);
    const prefixes = [...new Set(strings.map((string) => string.slice(0, level).join("")))].sort();
    const counts = (values) =>
      prefixes.map((prefix) => values.filter((value) => value.join("").startsWith(prefix)).length);
    return [{ bits }, () => strings[random(0, 2)], counts, prefixes];
  };
  if (draft === "dap-09")
    all.sumVecField64MultiproofHmacSha256Aes128 = () => summands({ proofs: between(2, 4) });
  if (draft === "dap-18") {
    all.multihotCountVec = () => {
      const sizes = shape();
      const maxWeight = between(1, sizes.length);
      return [
        { ...sizes, maxWeight },
        () => spread(sizes.length, BigInt(maxWeight), 1n).map(Boolean),
        columns,
      ];
    };
    all.l1BoundSum = () => {
      const [sizes, [limit, max]] = vector();
      return [{ ...sizes, ...limit }, () => spread(sizes.length, max, max), columns];
    };
  }
  return all;
}

for (const draft of ["dap-01", "dap-07", "dap-09", "dap-18"]) {
  for (const type of Object.keys(vdafs(draft))) {
    test(`${draft}: ${CASES} kinds of ${type} add up`, async () => {
      const choose = vdafs(draft, seeded(`${draft} ${type}`))[type];
      for (let index = 0; index < CASES; index++) {
        const [parameters, draw, add, prefixes] = choose();
        const [vdaf, measurements] = [{ type, ...parameters }, list(3, draw)];
        const expected = add(measurements);
        const { total } = await roundTrip(here, { draft, vdaf, measurements, prefixes });
        assert.equal(
          total,
          Array.isArray(expected) ? `[${expected.join(", ")}]` : `${expected}`,
          `case ${index}`,
        );
      }
    });
  }
}
