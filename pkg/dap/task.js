import { call } from "../error.js";
import { signalOf } from "../host/abort.js";
import * as wasm from "../wasm/dap.js";
import { Aggregators } from "./aggregators.js";
export function openTask(options) {
    const task = call(() => new wasm.Task(options));
    const aggregators = new Aggregators(task, options);
    async function withMeasurement(measurement, options = {}, use) {
        const signal = signalOf(options);
        const unsealed = call(() => task.prepare(measurement, options));
        const seal = async () => {
            const [leader, helper] = await aggregators.keys(signal);
            return call(() => task.seal(unsealed, leader, helper));
        };
        return use(seal, signal).finally(() => unsealed.free());
    }
    async function send(seal, signal) {
        let report = await seal();
        let stale = await aggregators.upload(report, signal);
        if (stale?.mayReseal) {
            report = await seal();
            stale = await aggregators.upload(report, signal);
        }
        if (stale)
            throw stale.error;
        return { id: report.id };
    }
    return {
        id: task.id,
        send: (measurement, options) => withMeasurement(measurement, options, send),
        createReport: (measurement, options) => withMeasurement(measurement, options, (seal) => seal()),
        async upload(report, options) {
            const stale = await aggregators.upload(report, signalOf(options));
            if (stale)
                throw stale.error;
        },
    };
}
