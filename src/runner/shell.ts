export type Shell = "sh" | "cmd" | "PowerShell";

/** A backslash doubles before a quote, by the rules with which a Windows program splits its command line. */
function inDoubleQuotes(word: string): string {
  return `"${word.replace(/(\\*)("|$)/g, (_, slashes: string, quote: string) => slashes + slashes + quote + quote)}"`;
}

const QUOTERS: Readonly<Record<Shell, (word: string) => string>> = {
  sh: (word) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`,
  // No quote keeps cmd from expanding %NAME%, so each % stands outside them, escaped.
  cmd: (word) =>
    /^[\w+:./\\-]+$/.test(word)
      ? word
      : word
          .split("%")
          .map(inDoubleQuotes)
          .join("^%")
          .replace(/^""(?=\^%)|(?<=\^%)""(?=\^%|$)/g, ""),
  PowerShell: (word) => {
    if (/^[\w+:./\\-]+$/.test(word)) return word;
    return /[$`"%\u201c-\u201e]|\\$/.test(word)
      ? `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`
      : `"${word}"`;
  },
};

/** A word as a shell must be given it. */
export function quoteFor(shell: Shell, word: string): string {
  return QUOTERS[shell](word);
}

/** npm starts a program through cmd whatever its user types in, so on Windows either may be theirs. */
export function usersShells(
  platform: string = process.platform,
  env: NodeJS.ProcessEnv = process.env,
): Shell[] {
  return platform !== "win32" || env.MSYSTEM || env.SHELL ? ["sh"] : ["cmd", "PowerShell"];
}

/** A command for each of the shells, or only once if they all take the same. */
export function commandLines(
  words: readonly string[],
  shells: readonly Shell[],
): { shell: Shell; line: string }[] {
  const lines = shells.map((shell) => ({ shell, line: words.map(QUOTERS[shell]).join(" ") }));
  return lines.filter(({ line }, k) => k === 0 || line !== lines[0].line);
}

/** A program with its arguments, for the shell that Node starts. */
export function commandOf(words: readonly string[]): string {
  return words.map((word) => quoteFor(process.platform === "win32" ? "cmd" : "sh", word)).join(" ");
}
