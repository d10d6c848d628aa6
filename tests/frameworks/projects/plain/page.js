import { runInPage } from "./jobs.js";

runInPage();
