import { AsyncLocalStorage } from "node:async_hooks";
import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Semaphore, Task, TaskGroup } from "tworail";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { cancelledExit, errExit, okExit, STOP, timedOut } from "../support.ts";

async function serve(listener?: RequestListener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}

/** A server that holds its first request open. `closed` resolves when the client closes that socket. */
async function stalling() {
  const { server, url } = await serve();
  const arrived = once(server, "request").then((args) => args[1] as ServerResponse);
  const closed = arrived.then(
    (response) =>
      new Promise((resolve) => response.req.socket.on("close", () => resolve(response.writableEnded))),
  );
  return { url, arrived, closed: closed.then((answered) => ({ answered })) };
}

const get = (url: string) =>
  Task.try(({ signal }) => fetch(url, { signal }).then((response) => response.text()));

afterEach(() => {
  vi.useRealTimers();
});

describe("a request on loopback", () => {
  it("has its socket closed by a timeout", async () => {
    const { url, arrived, closed } = await stalling();
    // Only the deadline is on the fake clock, so that it passes after the request arrives on any machine.
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const { exit } = get(url).timeout(50).start();
    await arrived;
    vi.advanceTimersByTime(50);
    vi.useRealTimers();
    expect(await exit).toEqual(errExit(timedOut(50)));
    expect(await closed).toEqual({ answered: false });
  });

  it("has its socket closed when it loses a race", async () => {
    const slow = await stalling();
    const quick = await serve((_request, response) => void slow.arrived.then(() => response.end("quick")));
    expect(await Task.race([get(slow.url), get(quick.url)]).start().exit).toEqual(okExit("quick"));
    expect(await slow.closed).toEqual({ answered: false });
  });

  it("has its socket closed in the middle of the body, through Task.signal", async () => {
    const { url, arrived, closed } = await stalling();
    const controller = new AbortController();
    const download = Task.gen(function* () {
      const signal = yield* Task.signal();
      const response = yield* Task.try(() => fetch(url, { signal }));
      setImmediate(() => controller.abort(STOP));
      return Task.try(() => response.text());
    });
    const { exit } = download.start({ signal: controller.signal });
    (await arrived).write("the first part");
    expect(await exit).toEqual(cancelledExit());
    expect(await closed).toEqual({ answered: false });
  });
});

describe("a server that runs a Task for each request", () => {
  it("keeps each request's store across a Semaphore, I/O, a join, a timer, an event and the shutdown", async () => {
    const storage = new AsyncLocalStorage<string>();
    const upstream = await serve((_request, response) => response.end());
    const [group, lock, shared, bus] = [
      new TaskGroup(),
      new Semaphore(1),
      Task.sleep(5).start(),
      new EventTarget(),
    ];
    const names = ["a", "b", "c", "d"];
    let waiting = 0;

    const handle = Task.fn(function* (response: ServerResponse) {
      const seen: unknown[] = [];
      const look = () => seen.push(storage.getStore());
      yield* Task.defer(() => void response.end([...seen, storage.getStore()].join("")));
      yield* lock.guard(get(upstream.url).tap(look)).tap(look);
      yield* shared.join().tap(look).and(Task.sleep(1)).tap(look);
      const event = yield* Task.fromEvent(bus, "go").tap(look).fork();
      // The last request to get here wakes the others, and then ends them all, from its own context.
      if (++waiting === names.length) bus.dispatchEvent(new Event("go"));
      yield* event.join();
      if (--waiting === 0) void group.cancel();
      yield* Task.never();
    });
    const { url } = await serve((request, response) => {
      storage.run(String(request.url).slice(1), () => group.start(handle(response)));
    });

    const bodies = await Task.traverse(names, (name) => get(url + name)).run();
    expect(bodies.unwrap()).toEqual(names.map((name) => name.repeat(6)));
  });
});
