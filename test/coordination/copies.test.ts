import { createRequire } from "node:module";
import * as esm from "tworail";
import { describe, expect, it } from "vitest";
import { reactive } from "vue";

const cjs = createRequire(import.meta.url)("tworail") as typeof esm;
const { err, ok, Task } = esm;

// Vue's types drop private members, but the object is used as what it was.
const proxied = <T extends object>(shared: T) => reactive({ shared }).shared as T;

describe.each([
  ["behind Vue's reactive proxy", esm, proxied],
  ["from the CommonJS build, in a run of the ESM build", cjs, <T extends object>(shared: T) => shared],
])("%s", (_name, library, wrap) => {
  const item = { id: 1 };

  it("a Channel passes on the very item", async () => {
    const channel = wrap(new library.Channel<object>(1));
    const both = Task.all([channel.receive(), channel.send(item), channel.send(item)]);
    expect((await both.run()).unwrap()[0]).toBe(item);
    channel.close();
    expect([channel.size, channel.trySend(item)]).toEqual([1, false]);
    expect((await channel.send(item).run()).unwrapErr()).toSatisfy(esm.ChannelClosed.is);
  });

  it("a Semaphore and a RateLimit have Tasks wait", async () => {
    const semaphore = wrap(new library.Semaphore(1));
    const rate = wrap(new library.RateLimit({ limit: 1, per: 1 }));
    rate.pause(1);
    const waiting = semaphore.guard(rate.guard(Task.yieldNow().map(() => semaphore.waiting)));
    expect([await Task.all([waiting, waiting]).run(), semaphore.available]).toEqual([ok([1, 0]), 1]);
  });

  it("a TaskCache keeps the very value", async () => {
    const cache = wrap(new library.TaskCache(() => Task.sleep(1).map(() => ({})), { ttl: Infinity }));
    const [first, second] = (await Task.all([cache.get(), cache.get()]).run()).unwrap();
    expect(second).toBe(first);
    cache.delete(undefined, first);
    expect((await cache.get().run()).unwrap()).not.toBe(first);
  });

  it("a CircuitBreaker opens", async () => {
    const breaker = wrap(new library.CircuitBreaker({ failures: 1, cooldown: Infinity }));
    const call = breaker.guard(err("bad"));
    const refused = Task.ok().and(call).or(call).mapErr(esm.CircuitOpen.is);
    expect([await refused.run(), breaker.state]).toEqual([err(true), "open"]);
  });
});
