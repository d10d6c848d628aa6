import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

const FOLDER = process.env.VEILKIT_VECTORS ?? "../shared/vectors";

/** The options of a test on outside vectors. */
export const needsVectors = { skip: !existsSync(FOLDER) && "the outside vectors are missing" };

export const vectorFile = (path) => readFileSync(resolve(FOLDER, path));
export const vectorJson = (path) => JSON.parse(vectorFile(path));
export const vectorPath = (path) => resolve(FOLDER, path);
export const vectorNames = (path) => (needsVectors.skip ? [] : readdirSync(vectorPath(path)));
