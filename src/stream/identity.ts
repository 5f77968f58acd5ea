import { kindOf } from "../core/kind.js";
import { PROTOCOL } from "../runtime/instruction.js";
import { Emitting } from "./emitting.js";
import type { Open } from "./stage.js";
import type { Emit } from "./types.js";

/** A Stream of any copy of the package. */
export interface Described {
  readonly release: string;
  readonly open: Open;
  forEach(f: Emit<unknown>): unknown;
}

export const isStream = (value: unknown): value is Described => kindOf(value) === "Stream";

/** Copies of one release run each other's stages. Any other Stream is read through its public method. */
export const openerOf = (stream: Described): Open =>
  stream.release === PROTOCOL
    ? stream.open
    : (downstream) => new Emitting(downstream, (emit) => stream.forEach(emit));
