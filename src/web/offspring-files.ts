// Tells a matrix that comes as several files from the Lowestoft files of a stock, by their names.
import type { Input } from "./messages.js";

/** A name such as "matU.csv", "palm_mat_F.txt" or "C.csv" gives its letter. */
const LETTER = /mat[-_. ]?([ufc])(?![a-z])|(?:^|[^a-z])([ufc])\.[^.]*$/i;

/**
 * If the files are matU with matF, matC or both, the first is the input and the rest are options.
 */
export function sortFiles(files: readonly File[]): Pick<Input, "files" | "flags"> {
  const letters = files.map(({ name }) => LETTER.exec(name)?.slice(1).join("").toUpperCase());
  const [matU, matF, matC] = ["U", "F", "C"].map((letter) =>
    files.find((_, k) => letters[k] === letter),
  );
  const areAllNamed = [matU, matF, matC].filter(Boolean).length === files.length;
  return matU && areAllNamed ? { files: [matU], flags: { matF, matC } } : { files, flags: {} };
}
