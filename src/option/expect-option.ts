import { isResult } from "../core/kind.js";
import { misuse } from "../core/misuse.js";

/** The misuse of giving something else where only an Option will do. */
export function notAnOption(where: string, got: unknown, place = ""): TypeError {
  const advice = isResult(got)
    ? "Convert it with Option.fromResult."
    : "Wrap it in some(…) or Option.fromNullable(…).";
  return misuse(where, `an Option${place}`, got, advice);
}
