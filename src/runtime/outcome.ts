import type { Exit } from "./types.js";
import { Op, type Outcome } from "./instruction.js";

/** Defects in order, as a tree, so that joining two lists takes constant time. */
type Defects =
  | { readonly size: 1; readonly cause: unknown }
  | { readonly size: number; readonly earlier: Defects; readonly later: Defects };

const OURS = /* @__PURE__ */ Symbol.for("tworail.aggregate");

/** An outcome that is not a Result: a defect if it has `defects`, and otherwise a cancellation. */
export class Halt {
  declare readonly op: Op.Halt;
  declare readonly ok?: undefined;
  /** The Err or the cancellation that the defects came on top of. */
  declare readonly first: { readonly error: unknown } | undefined;
  declare readonly defects: Defects | undefined;
  /** When it happened, on the run's clock. */
  declare readonly at: number;
  #aggregate: unknown;

  constructor(first: Halt["first"], defects: Defects | undefined, at: number) {
    this.op = Op.Halt;
    this.first = first;
    this.defects = defects;
    this.at = at;
  }

  /** The same failure with the same `cause`, on another clock. */
  seenAt(at: number): Halt {
    const seen = new Halt(this.first, this.defects, at);
    seen.#aggregate = this.cause;
    return seen;
  }

  /** What user code gets: the reason, the lone defect, or one flat AggregateError. */
  get cause(): unknown {
    const { first, defects } = this;
    if (!defects) return first?.error;
    return !first && "cause" in defects ? defects.cause : (this.#aggregate ??= aggregate(first, defects));
  }
}

export const isDefect = (outcome: Outcome): outcome is Halt & { readonly defects: Defects } =>
  !!outcome.op && !!outcome.defects;

/** The first outcome stands, except that no defect of a later one is lost. */
export function combine(first: Outcome | undefined, later: Outcome): Outcome {
  if (!first) return later;
  if (!isDefect(later)) return first;
  const added = later.defects;
  if (!first.op) return new Halt(first.ok ? undefined : first, added, later.at);
  const { defects = added } = first;
  const all = defects === added ? added : { size: defects.size + added.size, earlier: defects, later: added };
  return new Halt(first.first, all, first.at);
}

export function toExit(outcome: Outcome): Exit {
  if (outcome.op) {
    return outcome.defects
      ? { kind: "thrown", cause: outcome.cause }
      : { kind: "cancelled", reason: outcome.cause };
  }
  return outcome.ok ? { kind: "ok", value: outcome.value } : { kind: "err", error: outcome.error };
}

function aggregate(first: Halt["first"], defects: Defects): AggregateError {
  let errors: unknown[] | undefined;
  const list = (): unknown[] => (errors ??= listFailures(first, defects));
  return Object.defineProperties(new AggregateError([], "Several failures: see errors"), {
    [OURS]: { value: true },
    // Each level of a deep unwinding gets an AggregateError. Listing them all would take quadratic time.
    errors: defects.size > 100 ? { get: list } : { value: list() },
  });
}

function listFailures(first: Halt["first"], defects: Defects): unknown[] {
  const failures = first ? [first.error] : [];
  // A fork's defect can arrive twice, through its scope and through `join`, and counts once.
  const seen = new Set<Defects>();
  const pending = [defects];
  for (let next; (next = pending.pop()); seen.add(next)) {
    if (seen.has(next)) continue;
    if ("cause" in next) failures.push(next.cause);
    else pending.push(next.later, next.earlier);
  }
  return failures.flatMap((failure) => (isOurs(failure) ? (failure.errors as unknown[]) : [failure]));
}

function isOurs(failure: unknown): failure is AggregateError {
  try {
    return Object.hasOwn(failure as object, OURS);
  } catch {
    // Anything can be thrown: `null`, or a revoked proxy.
    return false;
  }
}
