/** LP libraries print their troubles, and standard output is kept for results. */
export function sendLogsToStandardError(): void {
  console.log = console.error;
}
