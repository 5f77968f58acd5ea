import { type Span, SpanStatusCode } from "@opentelemetry/api";
import { isError } from "../errors/is-error.js";
import { tagOf } from "../errors/tag.js";
import { err, type Exit } from "../index.js";

/** Records how the work ended, and ends the span. */
export function endSpan(span: Span, exit: Exit): void {
  try {
    span.setAttribute("tworail.exit", exit.kind);
    if (exit.kind === "err") recordFailure(span, exit.error);
    if (exit.kind === "thrown") recordFailure(span, exit.cause);
  } finally {
    span.end();
  }
}

function recordFailure(span: Span, failure: unknown): void {
  const type = textOf(() => tagOf(failure)) ?? textOf(() => isError(failure) && failure.name);
  // The plain form is what may leave the process: that of a DbError or a Thrown has nothing from its cause.
  const message = textOf(() => (err(failure).toJSON().error as Partial<Error> | null | undefined)?.message);
  span.setAttribute("error.type", type ?? "_OTHER");
  span.setStatus({ code: SpanStatusCode.ERROR, ...(message && { message }) });
}

/** Reads a text that is not empty. A payload can be anything, and a getter of its own must not fail the run. */
function textOf(read: () => unknown): string | undefined {
  try {
    const value = read();
    return typeof value === "string" && value !== "" ? value : undefined;
  } catch {
    return undefined;
  }
}
