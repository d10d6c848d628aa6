import { Component } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { runInPage } from "./jobs.js";

@Component({ selector: "app-root", template: "<p>An app</p>" })
class App {
  readonly running = runInPage();
}

bootstrapApplication(App);
