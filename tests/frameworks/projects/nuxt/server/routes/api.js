import { run } from "../../jobs.js";

export default defineEventHandler((event) => run(getRequestURL(event)));
