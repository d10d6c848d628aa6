#!/usr/bin/env node
import { run } from "./receipts/main.ts";

await run(process.argv.slice(2));
