import { type InspectedProof, type Inspection, inspect, type Subject } from "veilkit/receipts";
import { byId, hex, reporter } from "../../dom.ts";
import { ask } from "../../sandbox/index.ts";
import { checkReceipt, checkStatement } from "../../snippets/receipts.ts";
import { receiptFacts, statementFacts } from "./facts.ts";
import { Slot } from "./slot.ts";
import { drawProof } from "./tree.ts";

const SAMPLE_ENTRIES = 11;
/** Its path has siblings on both sides. */
const SAMPLE_INDEX = 5;
const MAX_SEARCHED_BYTES = 1 << 16;

export function startReceipts(): void {
  const run = reporter("receipts-verdict");
  const [flip, place, subjectKind] = [
    byId("receipts-flip"),
    byId("receipts-place"),
    byId("receipts-subject-kind"),
  ];
  const author = byId<HTMLTextAreaElement>("receipts-author");
  let sampleAuthor = "";
  const file = new Slot("receipts-file", () => {
    if (author.value === sampleAuthor) author.value = "";
    run(judgeNewFile);
  });
  const keys = new Slot("receipts-keys", () => run(judge));
  const subjectFile = new Slot("receipts-subject", () => run(judge));

  function subject(): Subject {
    const isHex = subjectKind.value === "claimDigest" || subjectKind.value === "olderRoot";
    return { [subjectKind.value]: isHex ? subjectFile.text : subjectFile.bytes } as unknown as Subject;
  }

  async function judgeNewFile(): Promise<string> {
    const sibling = proofOf(await inspect(file.bytes).catch(() => undefined))?.steps[1]?.sibling;
    Object.assign(place, { max: file.bytes.length - 1, value: placeOf(file.bytes, sibling) });
    flip.checked = false;
    return judge();
  }

  async function judge(): Promise<string> {
    const [drawing, shown] = [byId("receipts-tree"), byId("receipts-facts")];
    for (const stale of [drawing, shown]) stale.replaceChildren();
    const bytes = file.bytes.map((byte, at) =>
      flip.checked && at === place.valueAsNumber ? byte ^ 1 : byte,
    );
    const isBare = (await inspect(file.bytes)).kind === "receipt";
    byId("receipts-for").hidden = !isBare;
    byId("receipts-by").hidden = isBare;

    const look = async (at: Uint8Array): Promise<InspectedProof | undefined> =>
      proofOf(
        await inspect(at, subject())
          .catch(() => inspect(at))
          .catch(() => undefined),
      );
    const proof = await look(bytes);
    if (proof) drawing.append(drawProof(proof, await look(file.bytes)));

    if (isBare) {
      shown.append(receiptFacts(await checkReceipt(bytes, keys.bytes, subject())));
      return "Verified: the ledger signed this root. Who wrote the entry was not checked.";
    }
    const statement = await checkStatement(bytes, keys.bytes, author.value.trim());
    shown.append(statementFacts(statement), ...statement.receipts.map(receiptFacts));
    return statement.author === "verified"
      ? "Verified: the ledger signed this root, and the author this statement. Certificates' dates and revocation were not checked."
      : "Verified: the ledger signed this root. Who wrote the statement was not checked.";
  }

  async function loadSample(isBare: boolean): Promise<string> {
    const entries: Response[] = [];
    while (entries.length < SAMPLE_ENTRIES)
      entries.push(await ask("/ledger/entries", `Release ${entries.length} is out.`));
    const entry = entries[SAMPLE_INDEX] as Response;
    subjectKind.value = "statement";
    subjectFile.bytes = await bytesOf(entry);
    file.bytes = isBare ? await bytesOf(await ask(`${entry.headers.get("location")}`)) : subjectFile.bytes;
    keys.bytes = await bytesOf(await ask("/ledger/jwks"));
    sampleAuthor = (await (await ask("/ledger/author")).json()).id;
    author.value = sampleAuthor;
    return judgeNewFile();
  }

  for (const control of [flip, place, subjectKind, author])
    control.addEventListener("input", () => run(judge));
  byId("receipts-sample").addEventListener("click", () => run(() => loadSample(true)));
  byId("receipts-sample-statement").addEventListener("click", () => run(() => loadSample(false)));
  run(() => loadSample(true));
}

function proofOf(inspection: Inspection | undefined): InspectedProof | undefined {
  const receipts = inspection?.kind === "statement" ? inspection.receipts : [inspection];
  return receipts.find((receipt) => receipt?.kind === "receipt")?.proofs[0];
}

/** Where a binary file has this hash, so that a flip shows in the drawing. Else its middle. */
function placeOf(file: Uint8Array, hash: string | undefined): number {
  const digit = hash ? hex(file.subarray(0, MAX_SEARCHED_BYTES)).indexOf(hash) : -1;
  return Math.floor((digit < 0 ? file.length : digit) / 2);
}

async function bytesOf(response: Response): Promise<Uint8Array> {
  return new Uint8Array(await response.arrayBuffer());
}
