// Task configurations that Janus's tests and the drafts publish, through the built package.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inEachRuntime } from "../support/runtimes.js";
import { needsVectors, vectorJson } from "../support/vectors.js";

const VDAF_TYPES = {
  prio3_count: "count",
  prio3_sum: "sum",
  prio3_sum_vec: "sumVec",
  prio3_histogram: "histogram",
  prio3_multihot_count_vec: "multihotCountVec",
  poplar1: "poplar1",
  prio3_sum_vec_field64_multiproof_hmacsha256_aes128: "sumVecField64MultiproofHmacSha256Aes128",
};

const vdafOf = ({
  type,
  chunk_length: chunkLength,
  max_measurement: max,
  max_weight: maxWeight,
  ...sizes
}) => ({
  type: VDAF_TYPES[type],
  chunkLength,
  max,
  maxWeight,
  ...sizes,
});

/** A vector's fields as a TaskConfig in JSON. */
function configOf(draft, { query = {}, extensions: [interval] = [], ...fields }) {
  const date = (seconds) => (seconds === undefined ? undefined : new Date(seconds * 1000));
  const [start, duration] =
    interval?.data.match(/.{16}/g)?.map((hex) => Number(`0x${hex}`) * fields.time_precision) ?? [];
  const isTimed = query.type === "time_interval" || fields.batch_mode === 1;
  const config = {
    draft,
    info: fields.task_info_utf8,
    leader: fields.leader,
    helper: fields.helper,
    timePrecisionSeconds: fields.time_precision,
    maxBatchQueryCount: fields.max_batch_query_count,
    minBatchSize: fields.min_batch_size,
    batchMode: { type: isTimed ? "timeInterval" : "leaderSelected", maxBatchSize: query.max_batch_size },
    start: date(start),
    expiration: date(start === undefined ? fields.task_expiration : start + duration),
    vdaf: vdafOf(fields.vdaf),
  };
  return JSON.parse(JSON.stringify(config));
}

/** These run in the runtime. */
async function encode({ start, expiration, ...config }) {
  const dates = { start: start && new Date(start), expiration: expiration && new Date(expiration) };
  const { bytes, ...rest } = await kit.encodeTaskConfig({ ...config, ...dates });
  return { hex: kit.hex(bytes), ...rest };
}
async function decode(draft, { header, hex }) {
  const config = await kit.decodeTaskConfig(header ?? kit.unhex(hex), { draft });
  return { ...config, info: new TextDecoder().decode(config.info) };
}

inEachRuntime("task configurations", (run) => {
  for (const [draft, files, count] of [
    ["dap-07", ["taskprov-05/task_config_peer", "taskprov-05/task_config_derived"], 7],
    ["dap-09", ["taskprov-06/task_config_peer", "taskprov-06/task_config_derived"], 8],
    ["dap-18", ["taskprov-ietf-04-editors-copy/header_example"], 1],
  ]) {
    test(`${draft}: bytes, header and task ID, and back`, needsVectors, async () => {
      const cases = files.flatMap((file) => vectorJson(`dap/${file}.json`));
      assert.equal(cases.length, count);
      for (const { fields, hex, header, task_id } of cases) {
        const [config, taskId] = [configOf(draft, fields), Buffer.from(task_id, "hex").toString("base64url")];
        assert.deepEqual(await run(encode, config), { hex, header, taskId });
        assert.deepEqual(await run(decode, draft, { header }), config);
      }
    });
  }

  test("dap-18: the configurations in Janus's tests", needsVectors, async () => {
    const cases = vectorJson("dap/dap-18/messages_peer.json");
    const [known, unknown] = cases.filter(({ type }) => type === "TaskConfiguration");
    const config = configOf("dap-18", known.fields);
    assert.equal((await run(encode, config)).hex, known.hex);
    assert.deepEqual(await run(decode, "dap-18", known), config);

    const refuse = async (hex) => kit.failure(kit.decodeTaskConfig(kit.unhex(hex), { draft: "dap-18" }));
    assert.equal((await run(refuse, unknown.hex)).code, "unsupported");
    const withoutExtension = `${unknown.hex.slice(0, -20)}0000`;
    assert.equal((await run(encode, configOf("dap-18", unknown.fields))).hex, withoutExtension);

    const vdafs = cases.filter(({ type }) => type.startsWith("vdaf_type"));
    assert.equal(vdafs.length, 3);
    for (const { fields, hex } of vdafs) {
      assert.ok((await run(encode, { ...config, vdaf: vdafOf(fields) })).hex.includes(hex), fields.type);
    }
  });
});
