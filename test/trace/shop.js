// One program for every runtime and tool. A line that a stack should show ends in a comment with its label.
import { dump, err, ok, TaggedError, Task } from "tworail";

class SoldOut extends TaggedError("SoldOut") {}

const loadPrice = Task.fn(function* loadPrice(how) {
  if (!how.startsWith("at once")) yield* Task.sleep(1); // @sleep
  if (how.endsWith("defect")) throw new TypeError("no price"); // @throw
  if (how.endsWith("err")) yield* err(new SoldOut()); // @err
  if (how === "step") yield* Task.try(() => Promise.reject("refused")); // @step
  if (how === "timeout") yield* Task.never().timeout(1); // @timeout
  return ok(1);
});

const priceLine = Task.fn(function* priceLine(how) {
  return ok(yield* loadPrice(how)); // @line
});

const priceOrder = Task.fn(function* priceOrder(how) {
  return ok(yield* Task.traverse([how], priceLine)); // @order
});

async function handler(how) {
  const result = await priceOrder(how).run(); // @handler
  throw result.error;
}

/** The error of one way to fail. */
export async function serve(how) {
  try {
    await handler(how); // @serve
  } catch (error) {
    return error;
  }
}

/** Whether looking for a block's place ran any of its code, as it would after a `yield` without its star. */
async function disturbsStarlessYield() {
  const got = [];
  const running = Task.gen(function* () {
    yield* Task.ok();
    got.push(yield Task.sleep(1).and(ok("value")));
  }).start();
  dump(running);
  await running.exit;
  return got.join() !== "value";
}

export async function run() {
  const texts = {};
  for (const how of ["defect", "err", "step", "timeout", "at once, defect", "at once, err"]) {
    texts[how] = (await serve(how)).stack;
  }
  const running = priceOrder("timeout").start();
  texts.dump = dump(running);
  await running.cancel();
  return JSON.stringify({ texts, disturbed: await disturbsStarlessYield() });
}
