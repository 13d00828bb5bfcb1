// Stands in for iconv-lite in a browser, which has the usual code pages built in. The `imports` of
// package.json choose it.
function encodingExists(encoding: string): boolean {
  try {
    return new TextDecoder(encoding).encoding !== "";
  } catch {
    return false;
  }
}

function getDecoder(encoding: string): { write(bytes: Uint8Array): string; end(): string } {
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

export default { encodingExists, getDecoder };
