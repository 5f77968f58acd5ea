import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import axios from "axios";
import { type StepContext, Task } from "tworail";
import { describe, expect, it } from "vitest";

describe("a copy of a step's context", () => {
  it.each<[string, (context: StepContext) => object]>([
    ["a spread", (context) => ({ ...context })],
    ["Object.assign", (context) => Object.assign({}, context)],
    ["its entries", (context) => Object.fromEntries(Object.entries(context))],
    ["its descriptors", (context) => Object.defineProperties({}, Object.getOwnPropertyDescriptors(context))],
    ["a freeze", (context) => Object.freeze(context)],
  ])("made by %s has the signal and nothing else, and is waited for", async (_name, copy) => {
    const seen: unknown[] = [];
    const step = Task.try(async (context) => {
      const copied = copy(context) as StepContext;
      await once(copied.signal, "abort");
      seen.push(Reflect.ownKeys(copied), copied.signal === context.signal, copied.signal.reason);
    });
    await step.start().cancel("stop");
    expect(seen).toEqual([["signal"], true, "stop"]);
  });

  it.each<[string, (url: string, context: StepContext) => Promise<unknown>]>([
    ["fetch", (url, context) => fetch(url, { ...context, method: "POST" })],
    ["axios", (url, context) => axios.create({ proxy: false }).get(url, context)],
  ])("aborts a request of %s", async (_name, send) => {
    const server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const running = Task.try((context) => send(url, context)).start();
    const [, response] = (await once(server, "request")) as [unknown, NodeJS.EventEmitter];
    const closed = once(response, "close");
    expect((await running.cancel()).kind).toBe("cancelled");
    await closed;
    server.close().closeAllConnections();
  });
});
