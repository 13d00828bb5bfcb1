import { describe, InputError } from "../model/errors.js";
import { chunksIn, isUtf8, joinBytes, latin1, startsWith } from "./bytes.js";

export interface Decoded {
  /** The text as UTF-8, without a byte-order mark. It stays off the heap until its size is known. */
  readonly utf8: Uint8Array;
  readonly encoding: string;
  readonly warning?: string;
}

const MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

const SAMPLE_BYTES = 1 << 16;

/** Goes by the user's word, then a byte-order mark, then strict UTF-8, and only then guesses. */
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

  if (utf8.subarray(0, SAMPLE_BYTES).some((byte) => byte < 9 || (byte > 13 && byte < 27))) {
    throw new InputError(
      "this is binary data, not text. Give a JSON model, or a life table saved as CSV, TSV or xlsx; if it is text, name its encoding with --encoding.",
    );
  }
  if ((given !== undefined || bytes.length !== utf8.length) && !isUtf8(utf8)) {
    throw new InputError(
      "it is not valid UTF-8. Name its encoding, such as --encoding windows-1252.",
    );
  }
  if (utf8.every((byte) => byte <= 32))
    throw new InputError("it is empty. Check that it was saved.");
  if (known) return { utf8, encoding };
  const warning = `it is not UTF-8, so its encoding is a guess: ${encoding}. If names look wrong, give --encoding.`;
  return { utf8, encoding, warning };
}

/** Digits and separators have a zero as every other byte. */
function unmarkedUtf16(sample: Uint8Array): string | undefined {
  const zeros = [0, 0];
  sample.forEach((byte, k) => (zeros[k % 2] += Number(byte === 0)));
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return undefined;
}

/** Cyrillic letters come in whole words of high bytes, Western accents among ASCII letters. */
function guessCodePage(bytes: Uint8Array): string {
  const first = Math.max(0, bytes.findIndex((byte) => byte > 127) - 1);
  const text = latin1(bytes.subarray(first, first + SAMPLE_BYTES));
  const words = text.match(/[A-Za-z\xc0-\xff]+/g)?.filter((word) => /[\xc0-\xff]/.test(word)) ?? [];
  const mixed = words.filter((word) => /[A-Za-z]/.test(word)).length;
  return words.length > 2 * mixed ? "windows-1251" : "windows-1252";
}

async function transcode(bytes: Uint8Array, encoding: string): Promise<Uint8Array> {
  const { default: iconv } = await import("iconv-lite");
  const shown = describe(encoding);
  if (!iconv.encodingExists(encoding)) {
    throw new InputError(
      `--encoding ${shown} is unknown. Try utf-8, utf-16le, windows-1251 or windows-1252.`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  const chunks: Uint8Array[] = [];
  const encoder = new TextEncoder();
  let carried = "";
  for (const chunk of chunksIn(bytes)) {
    const text = carried + decoder.write(chunk as Parameters<typeof decoder.write>[0]);
    carried = /[\ud800-\udbff]$/.test(text.slice(-1)) ? text.slice(-1) : "";
    chunks.push(encoder.encode(carried ? text.slice(0, -1) : text));
  }
  return joinBytes([...chunks, encoder.encode(carried + (decoder.end() ?? ""))]);
}
