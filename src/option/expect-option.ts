import { isResult } from "../core/kind.js";
import { misuse } from "../errors/misuse.js";

/** The misuse of giving something else where only an Option will do. */
export const notAnOption = (where: string, got: unknown, place = ""): TypeError =>
  misuse(
    where,
    `an Option${place}`,
    got,
    isResult(got) ? "Convert it with Option.fromResult." : "Wrap it in some(…) or Option.fromNullable(…).",
  );
