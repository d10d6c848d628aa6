#!/usr/bin/env node
import { run as runReceipts } from "./receipts/main.ts";
import { run as runSandbox } from "./sandbox/main.ts";

const words = process.argv.slice(2);
await (words[0] === "sandbox" ? runSandbox(words.slice(1)) : runReceipts(words));
