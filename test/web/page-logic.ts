// What the page's worker does with an input, in the test's own process.
import { study } from "../../src/web/study.js";
import { stoppedBy, summarise } from "../../src/web/summary.js";

export const inputOf = (name, content, flags = {}, otherCurve = undefined) => ({
  files: [new File([content], name)],
  flags,
  otherCurve,
});

/** The reply to an input. `solver` stands in for the real one. */
export async function replyTo(input, solver = undefined) {
  const preview = {};
  try {
    return summarise(await study(input, preview, solver), preview);
  } catch (error) {
    return stoppedBy(error, preview);
  }
}
