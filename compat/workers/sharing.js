// Each case is a list of requests that are made at once, and share what the case has made outside any request.
import { Channel, CircuitBreaker, err, RateLimit, Semaphore, Task, TaskCache } from "tworail";

const later = (task, ms = 20) => Task.sleep(ms).and(task);
const thrice = (request) => [request, request, request];

function counter() {
  let count = 0;
  return Task.ok().map(() => ++count);
}

const cases = {
  barePromise() {
    let open;
    const gate = Task.try(() => new Promise((resolve) => (open = resolve)));
    return [() => gate, () => Task.sleep(200).tap(() => open())];
  },
  semaphore() {
    const [semaphore, count] = [new Semaphore(2), counter()];
    return thrice(() => semaphore.guard(later(count), { permits: 2 }));
  },
  rateLimit() {
    const [rate, count] = [new RateLimit({ limit: 1, per: 20 }), counter()];
    return thrice(() => (rate.pause(30), rate.guard(count)));
  },
  receivers() {
    const channel = new Channel(1);
    return [
      () => channel.receive(),
      () => channel.receive(),
      () => later(channel.send(1)).tap(() => channel.close()),
    ];
  },
  senders() {
    const channel = new Channel(1);
    return [
      () => channel.send(1),
      () => channel.send(2),
      () => later(channel.receive().zip(channel.receive())),
    ];
  },
  cache() {
    const count = counter();
    const cache = new TaskCache(() => later(count, 200));
    return thrice(() => cache.get());
  },
  // The load runs in the first request, which must outlive it.
  cacheAfterFirstCallerLeft() {
    const count = counter();
    const cache = new TaskCache(() => later(count, 400));
    const impatient = (context) => {
      context.waitUntil(cache.get().run());
      return cache.get().timeout(5);
    };
    return [impatient, () => cache.get(), impatient];
  },
  cacheCleanup() {
    const cache = new TaskCache(() => Task.never().onCancel(() => Task.sleep(20)));
    return [
      () =>
        cache
          .get()
          .timeout(200)
          .finally(() => Task.sleep(600)),
      () => cache.get().timeout(300),
    ];
  },
  breaker() {
    const breaker = new CircuitBreaker({ failures: 1, cooldown: 300 });
    const call = breaker.guard(Task.ok(1));
    return [() => breaker.guard(err("Offline")), () => call, () => later(call, 400)];
  },
  join() {
    let running;
    return thrice(() => (running ??= later(Task.ok(1), 200).start()).join());
  },
};

const requests = Object.fromEntries(Object.entries(cases).map(([name, make]) => [name, make()]));

export default {
  async fetch(request, _env, context) {
    const [, name, index] = new URL(request.url).pathname.split("/");
    const task = requests[name][index](context).mapErr((error) => error._tag ?? error);
    return new Response(String(await task.run()));
  },

  async test(_controller, env) {
    const ask = (path) => env.SELF.fetch(`http://self/${path}`).then((response) => response.text(), String);
    const answers = {};
    for (const [name, list] of Object.entries(requests))
      answers[name] = await Promise.all(list.map((_, index) => ask(`${name}/${index}`)));
    console.log(JSON.stringify(answers));
  },
};
