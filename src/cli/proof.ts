// Certifies our own answer for the commands that show it, and says why a proof failed.
import { checkAnswer } from "../certificate/certify.js";
import type { Certificate } from "../certificate/claim-check.js";
import type { Claim } from "../certificate/claim.js";
import type { Model } from "../model/types.js";
import { proofWarnings } from "../render/answer-record.js";
import { printWarnings } from "./output.js";

/** Checks an answer, and warns if it is not certified. */
export function certifyOrWarn(model: Model, answer: Claim): Certificate {
  const certificate = checkAnswer(model, answer);
  printWarnings(proofWarnings(model, certificate));
  return certificate;
}
