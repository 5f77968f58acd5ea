import {
  Channel,
  ChannelClosed,
  CircuitBreaker,
  CircuitOpen,
  dump,
  type Emit,
  ok,
  Stream,
  Task,
  TaskCache,
} from "tworail";
import { download, rateLimit, semaphore } from "./tasks.js";

export const channel = new Channel<string>(8);
export const cache = new TaskCache(download, { ttl: (size) => size, max: 10 });
export const breaker = new CircuitBreaker({ failures: 3, cooldown: 1_000 });
export const refusals = [new ChannelClosed(), new CircuitOpen({ ms: 5 })] as const;

export const guarded = breaker.guard(semaphore.guard(cache.get("a"), { permits: 1 })).retry({ budget: 500 });
export const polled = guarded
  .tapErr(() => rateLimit.pause(100))
  .repeat({ every: 10, until: (size) => size > 0 });
export const tree = dump(polled.start());

export const sizes = Stream.merge([
  Stream.from(channel).traverse(download, { concurrency: 4, window: 16 }),
  Stream.try(() => [1, 2]),
  Stream.gen(function* (emit: Emit<number>) {
    yield* emit(yield* download("b"));
  }),
]);
export const batches = sizes.take(10).batch({ size: 3, ms: 5 });
export const response = batches.flatMap((batch) => batch).toReadableStream();

export const openWriter = Task.resource(function* (grace: number) {
  const writer = batches.forEach(() => ok()).orThrow();
  return ok(yield* writer.fork({ stop: () => channel.close(), grace }));
});
