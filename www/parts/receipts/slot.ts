import { byId, hex } from "../../dom.ts";

const MAX_SHOWN_BYTES = 1 << 15;

/** A box that takes a file by dropping, choosing or pasting. */
export class Slot {
  readonly #box: HTMLTextAreaElement;
  /** A file's own bytes, until its box is edited. */
  #file: Uint8Array | undefined;

  constructor(id: string, onChange: () => void) {
    this.#box = byId<HTMLTextAreaElement>(id);
    const take = async (file: File | undefined): Promise<void> => {
      if (!file) return;
      this.bytes = new Uint8Array(await file.arrayBuffer());
      onChange();
    };
    const chooser = byId(`${id}-file`);
    chooser.addEventListener("change", () => take(chooser.files?.[0]));
    this.#box.addEventListener("dragover", (event) => event.preventDefault());
    this.#box.addEventListener("drop", (event) => {
      if (event.dataTransfer?.files.length) event.preventDefault();
      void take(event.dataTransfer?.files[0]);
    });
    this.#box.addEventListener("input", () => {
      this.#file = undefined;
      onChange();
    });
  }

  get text(): string {
    return this.#box.value.trim();
  }

  get bytes(): Uint8Array {
    return this.#file ?? new TextEncoder().encode(this.#box.value);
  }

  set bytes(file: Uint8Array) {
    this.#file = file;
    if (file.length > MAX_SHOWN_BYTES) {
      this.#box.value = `(a file of ${file.length.toLocaleString("en")} bytes)`;
      return;
    }
    const text = new TextDecoder().decode(file);
    this.#box.value = text.includes("\ufffd") ? hex(file) : text;
  }
}
