// Gathers many failures in each way that there is. In quadratic time this would not end.
import { Task, Validation } from "tworail";

const numbers = Array.from({ length: 200_000 }, (_, index) => index);
const summary = (list) => ({ count: list.length, ordered: list.every((item, index) => item === index) });
const errorsOf = async (task) => summary((await task.run()).unwrapErr());
const defectsOf = async (task) => summary((await task.start().exit).cause.errors);
const throwing = (n) => () => {
  throw n;
};

const failing = numbers.map((n) => Task.err(n));
const later = Promise.resolve();
const descend = Task.fn(function* (n) {
  yield* Task.defer(throwing(n));
  if (n > 0) yield* descend(n - 1);
});

console.log(
  JSON.stringify({
    any: await errorsOf(Task.any(failing)),
    validate: await errorsOf(Task.validate(failing).mapErr(Validation.errors)),
    members: await defectsOf(
      Task.traverse(numbers, (n) =>
        Task.try(() => later)
          .map(throwing(n))
          .shield(),
      ),
    ),
    cleanups: await defectsOf(Task.all(numbers.map((n) => Task.defer(throwing(n))).reverse())),
    blocks: await defectsOf(descend(numbers.length - 1)),
  }),
);
