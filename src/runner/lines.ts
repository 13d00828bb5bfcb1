import fs from "node:fs";
import { BYTE_ORDER_MARK } from "../formats/csv.js";

const BLOCK_BYTES = 1 << 16;
const NEWLINE = 10;

export interface StoredLine {
  /** Without its line end, which may be LF or CRLF, and without a byte-order mark. */
  readonly text: string;
  /** As an editor counts, from 1. */
  readonly number: number;
  /** The bytes up to and with this line. */
  readonly end: number;
  readonly hasCarriageReturn: boolean;
}

/** Each whole line of a file that is not empty. A last line without an end is torn, and left out. */
export function* wholeLines(file: string): Generator<StoredLine, void> {
  const descriptor = fs.openSync(file, "r");
  try {
    const block = Buffer.alloc(BLOCK_BYTES);
    let [rest, number, end] = [Buffer.alloc(0), 0, 0];
    for (let size; (size = fs.readSync(descriptor, block)) > 0;) {
      rest = Buffer.concat([rest, block.subarray(0, size)]);
      for (let at; (at = rest.indexOf(NEWLINE)) >= 0; rest = rest.subarray(at + 1)) {
        const line = rest.toString("utf8", 0, at);
        [number, end] = [number + 1, end + at + 1];
        const text = line.replace(/\r+$/, "").slice(line.startsWith(BYTE_ORDER_MARK) ? 1 : 0);
        if (text !== "") yield { text, number, end, hasCarriageReturn: line.endsWith("\r") };
      }
    }
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The bytes of a file from a place on, at most so many. */
function bytesAt(file: string, place: number, count: number): Buffer {
  const descriptor = fs.openSync(file, "r");
  try {
    const bytes = Buffer.alloc(count);
    return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, count, place));
  } finally {
    fs.closeSync(descriptor);
  }
}

export function startsWithMark(file: string): boolean {
  return bytesAt(file, 0, Buffer.byteLength(BYTE_ORDER_MARK)).toString() === BYTE_ORDER_MARK;
}

export function endsTorn(file: string): boolean {
  const { size } = fs.statSync(file);
  return size > 0 && bytesAt(file, size - 1, 1)[0] !== NEWLINE;
}
