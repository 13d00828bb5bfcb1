// A candidate that solves nothing: it answers each line at once, which measures the pipe alone.
process.stdin.on("data", (chunk: Buffer) => {
  if (chunk.at(-1) === 10) process.stdout.write('{"objective":0}\n');
});
