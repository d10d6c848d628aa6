export interface Settings {
  /** Off until the user turns it on. */
  sharesTelemetry: boolean;
  /** Where `npm start` serves the sandbox. */
  sandbox: string;
}

const DEFAULTS = { sharesTelemetry: false, sandbox: "http://127.0.0.1:8081" } satisfies Settings;

export function readSettings(): Promise<Settings> {
  return chrome.storage.local.get<Settings>(DEFAULTS);
}
