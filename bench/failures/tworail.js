// A failure that passes through three blocks, after the innermost has waited for a promise.
export async function programs(entry = "tworail") {
  const { TaggedError, Task, err, ok } = await import(entry);
  class NotFound extends TaggedError("NotFound") {}

  function failingWith(toError) {
    const inner = Task.fn(function* inner(id) {
      const found = yield* Task.try(async () => id);
      return ok(yield* err(toError(found)));
    });
    const middle = Task.fn(function* middle(id) {
      return ok(yield* inner(id));
    });
    const outer = Task.fn(function* outer(id) {
      return ok(yield* middle(id));
    });
    return async (id) => (await outer(id).run()).error;
  }

  const tagged = failingWith((id) => new NotFound({ id }));
  return {
    tagged,
    stack: async (id) => (await tagged(id)).stack,
    string: failingWith((id) => (id % 2 ? "Odd" : "Even")),
  };
}
