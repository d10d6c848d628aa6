export class VeilkitError extends Error {
    name = "VeilkitError";
    code;
    constructor(code, message, details = {}) {
        super(message, "cause" in details ? { cause: details.cause } : {});
        this.code = code;
        if (details.status !== undefined)
            this.status = details.status;
        if (details.problem !== undefined)
            this.problem = details.problem;
    }
}
export function hasCode(error, ...codes) {
    return error instanceof VeilkitError && codes.includes(error.code);
}
export function call(wasm) {
    try {
        return wasm();
    }
    catch (thrown) {
        throw fromWasm(thrown);
    }
}
export function fromWasm(thrown) {
    if (thrown instanceof Object && Object.getPrototypeOf(thrown) === Object.prototype) {
        const { code, message, ...details } = thrown;
        return new VeilkitError(code, message, details);
    }
    return new VeilkitError("internal", `a bug in veilkit: ${thrown}`, { cause: thrown });
}
