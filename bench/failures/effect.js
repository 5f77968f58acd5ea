// The program of tworail.js. `Effect.fn` without a name records its callers and makes no span, which is its cheaper form.
import * as Cause from "effect/Cause";
import * as Data from "effect/Data";
import * as Effect from "effect/Effect";

class NotFound extends Data.TaggedError("NotFound") {}

function failingWith(toError) {
  const inner = Effect.fn(function* inner(id) {
    const found = yield* Effect.tryPromise(async () => id);
    return yield* Effect.fail(toError(found));
  });
  const middle = Effect.fn(function* middle(id) {
    return yield* inner(id);
  });
  const outer = Effect.fn(function* outer(id) {
    return yield* middle(id);
  });
  return (id) => Effect.runPromiseExit(outer(id));
}

export function programs() {
  const tagged = failingWith((id) => new NotFound({ id }));
  const string = failingWith((id) => (id % 2 ? "Odd" : "Even"));
  return {
    tagged: async (id) => Cause.squash((await tagged(id)).cause),
    // The error's own stack has no callers: they are added by printing its Cause.
    stack: async (id) => Cause.pretty((await tagged(id)).cause),
    string: async (id) => Cause.squash((await string(id)).cause),
  };
}
