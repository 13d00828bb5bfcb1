import fs from "node:fs";

const BLOCK_BYTES = 1 << 16;
const NEWLINE = 10;

/** Each whole line of a file, with its line end. A last line without one is torn, and left out. */
export function* wholeLines(file: string): Generator<Buffer, void> {
  const descriptor = fs.openSync(file, "r");
  try {
    const block = Buffer.alloc(BLOCK_BYTES);
    let rest = Buffer.alloc(0);
    for (let size; (size = fs.readSync(descriptor, block)) > 0;) {
      rest = Buffer.concat([rest, block.subarray(0, size)]);
      for (let end; (end = rest.indexOf(NEWLINE)) >= 0; rest = rest.subarray(end + 1)) {
        yield rest.subarray(0, end + 1);
      }
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
