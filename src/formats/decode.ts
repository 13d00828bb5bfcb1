// Finds a file's encoding, and converts its text to UTF-8.
import { type Diagnostic, diagnostic, type Remedy } from "../model/diagnostic.js";
import { describe, stop } from "../model/errors.js";
import { chunksIn, isUtf8, joinBytes, latin1, startsWith } from "./bytes.js";

export interface Decoded {
  /** The text without a byte-order mark. Bytes, unlike a string, stay off the heap. */
  readonly utf8: Uint8Array;
  readonly encoding: string;
  readonly warning?: Diagnostic;
}

const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const SAMPLE_BYTES = 1 << 16;
/** At most this share of the bytes of a text are control characters. */
const MOST_CONTROLS = 0.01;

function askForEncoding(label: string): Remedy[] {
  return [{ label, ask: { encoding: "windows-1252" } }];
}

/**
 * The encoding is the one that the user gave, or else that of a byte-order mark, or else UTF-16 or
 * UTF-8 if the bytes are that. Failing all those, it is guessed, with a warning.
 */
export async function decode(bytes: Uint8Array, given: string | undefined): Promise<Decoded> {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const known =
    given ??
    MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ??
    unmarkedUtf16(sample) ??
    (isUtf8(bytes) ? "utf-8" : undefined);
  const encoding = known ?? guessCodePage(bytes);
  let utf8 = /^utf-?8$/i.test(encoding) ? bytes : await transcode(bytes, encoding);
  while (startsWith(utf8, MARKS[0][1])) utf8 = utf8.subarray(3);
  if (utf8.at(-1) === 0x1a) utf8 = utf8.subarray(0, -1); // the end-of-file mark of DOS

  if (isBinary(utf8.subarray(0, SAMPLE_BYTES))) {
    throw stop(
      "binary",
      "this is binary data, not text. Give a JSON model, or a life table saved as CSV, TSV or xlsx.",
      { remedies: askForEncoding("If it is text, name its encoding") },
    );
  }
  if ((given !== undefined || bytes.length !== utf8.length) && !isUtf8(utf8)) {
    throw stop("not-utf-8", "it is not valid UTF-8.", {
      remedies: askForEncoding("Name its encoding"),
    });
  }
  if (utf8.every((byte) => byte <= 32))
    throw stop("empty-file", "it is empty. Check that it was saved.");
  if (known) return { utf8, encoding };
  const warning = diagnostic(
    "warning",
    "guessed-encoding",
    `it is not UTF-8, so its encoding is a guess: ${encoding}.`,
    { remedies: askForEncoding("If names look wrong, name the encoding") },
  );
  return { utf8, encoding, warning };
}

/** Text may have a stray control character, as a sign that was copied from a PDF can leave one. */
function isBinary(sample: Uint8Array): boolean {
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 27));
  return controls.includes(0) || controls.length > MOST_CONTROLS * sample.length;
}

/** Detects UTF-16 without a byte-order mark: in digits and separators, every other byte is 0. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, k) => (zeros[k % 2] += Number(byte === 0)));
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return undefined;
}

/** Cyrillic words consist wholly of bytes above 127, while Western words mix those with ASCII. */
function guessCodePage(bytes: Uint8Array): string {
  const first = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1);
  const text = latin1(bytes.subarray(first, first + SAMPLE_BYTES));
  const words = text.match(/[A-Za-z\xc0-\xff]+/g)?.filter((word) => /[\xc0-\xff]/.test(word)) ?? [];
  const mixed = words.filter((word) => /[A-Za-z]/.test(word)).length;
  return words.length > 2 * mixed ? "windows-1251" : "windows-1252";
}

async function transcode(bytes: Uint8Array, encoding: string): Promise<Uint8Array> {
  const { default: iconv } = await import("#iconv");
  const shown = describe(encoding);
  if (!iconv.encodingExists(encoding)) {
    throw stop(
      "unknown-encoding",
      `${shown} is unknown. Try utf-8, utf-16le, windows-1251 or windows-1252.`,
      {
        place: { option: "encoding" },
        remedies: [{ label: "Let it be detected", set: { encoding: null } }],
      },
    );
  }
  const decoder = iconv.getDecoder(encoding);
  const chunks: Uint8Array[] = [];
  const encoder = new TextEncoder();
  // A chunk may end in the first half of a surrogate pair, which must wait for the next chunk.
  let carried = "";
  for (const chunk of chunksIn(bytes)) {
    const text = carried + decoder.write(chunk as Parameters<typeof decoder.write>[0]);
    carried = /[\ud800-\udbff]$/.test(text.slice(-1)) ? text.slice(-1) : "";
    chunks.push(encoder.encode(carried ? text.slice(0, -1) : text));
  }
  return joinBytes([...chunks, encoder.encode(carried + (decoder.end() ?? ""))]);
}
