import type { AnyResult } from "../core/types.js";
import { aggregate, type Defects } from "./defects.js";
import type { Exit } from "./types.js";

/** A Result. The absent fields are how the loop tells it from an instruction and from a Halt. */
export type Settled = AnyResult & {
  readonly protocol?: undefined;
  readonly begin?: undefined;
  readonly halted?: undefined;
};

/** How a piece of work ended. */
export type Outcome = Settled | Halt;

/** Any outcome but an Ok. */
export type Failure = Exclude<Outcome, { readonly ok: true }>;

/** An outcome that is not a Result: a defect if it has `defects`, and otherwise the end of cancelled work. */
export class Halt {
  declare readonly protocol?: undefined;
  declare readonly begin?: undefined;
  declare readonly ok?: undefined;
  readonly halted = true;
  declare private combined?: unknown;

  constructor(
    /** The reason of a cancellation, or the Err or the reason that the defects came on top of. */
    readonly first: { readonly error: unknown } | undefined,
    readonly defects: Defects | undefined,
    /** When it happened, on the run's clock. */
    readonly at: number,
  ) {}

  /** The same failure with the same `cause`, on another run's clock. */
  seenAt(at: number): Halt {
    const seen = new Halt(this.first, this.defects, at);
    seen.combined = this.cause;
    return seen;
  }

  /** What user code gets: the reason, the lone defect, or one flat AggregateError. */
  get cause(): unknown {
    const { first, defects } = this;
    if (!defects) return first?.error;
    return !first && "cause" in defects ? defects.cause : (this.combined ??= aggregate(first, defects));
  }
}

export const isDefect = (outcome: Outcome): outcome is Halt & { readonly defects: Defects } =>
  !!outcome.halted && !!outcome.defects;

/** The first outcome stands, except that no defect of a later one is lost. */
export function combine(first: Outcome | undefined, later: Outcome): Outcome {
  if (!first) return later;
  if (!isDefect(later)) return first;
  const added = later.defects;
  if (!first.halted) return new Halt(first.ok ? undefined : first, added, later.at);
  const { defects = added } = first;
  const all = defects === added ? added : { size: defects.size + added.size, earlier: defects, later: added };
  return new Halt(first.first, all, first.at);
}

export function toExit(outcome: Outcome): Exit {
  if (outcome.halted) {
    return outcome.defects
      ? { kind: "thrown", cause: outcome.cause }
      : { kind: "cancelled", reason: outcome.cause };
  }
  return outcome.ok ? { kind: "ok", value: outcome.value } : { kind: "err", error: outcome.error };
}
