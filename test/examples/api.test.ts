import { once } from "node:events";
import { request } from "node:http";
import { format } from "node:util";
import { Task, err } from "tworail";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createApp } from "../../examples/api/app.ts";
import { log } from "../../examples/api/log.ts";
import { listen } from "../../examples/api/server.ts";
import { CardDeclined, type Shop } from "../../examples/api/shop.ts";
import { startChild } from "../node/child.ts";

const TEA = { sku: "TEA", quantity: 2, card: "good" };

async function serve(overrides: Partial<Shop> = {}) {
  const stock = new Map([["TEA", 5]]);
  const app = createApp({ stock, charge: () => Task.ok("pay-1"), chargeTimeoutMs: Infinity, ...overrides });
  const address = await new Promise<string>((resolve) => {
    const server = listen(app, 0).tap(resolve).and(Task.never()).start();
    onTestFinished(async () => {
      await server.cancel();
    });
  });
  return { url: `${address}/purchases`, stock };
}

async function post(url: string, body: unknown) {
  const response = await fetch(url, {
    method: "POST",
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  const isJson = response.headers.get("content-type")?.includes("json");
  return { status: response.status, body: await (isJson ? response.json() : response.text()) };
}

const idOf = (response: Response) => String(response.headers.get("x-request-id"));

describe("the API example", () => {
  it("makes a purchase and takes it from the stock", async () => {
    const { url, stock } = await serve();
    expect(await post(url, TEA)).toEqual({
      status: 201,
      body: { sku: "TEA", quantity: 2, paymentId: "pay-1" },
    });
    expect(stock.get("TEA")).toBe(3);
  });

  const declined = () => Task.from(err(new CardDeclined({ cause: new Error("secret") })));
  const issues = ["sku", "quantity"].map((field) => ({ path: [field], error: expect.any(String) as string }));

  it.each([
    [400, "{", {}, { _tag: "NotJson", message: "Expected a JSON body with sku, quantity and card" }],
    [402, TEA, { charge: declined }, { _tag: "CardDeclined", message: "CardDeclined" }],
    [404, { ...TEA, sku: "MUG" }, {}, { _tag: "UnknownProduct", message: "UnknownProduct", sku: "MUG" }],
    [
      409,
      { ...TEA, quantity: 6 },
      {},
      { _tag: "OutOfStock", message: "OutOfStock", sku: "TEA", available: 5 },
    ],
    [413, "x".repeat(10_001), {}, "Payload Too Large"],
    [422, { quantity: 0, card: "good" }, {}, { _tag: "Invalid", issues }],
    [504, TEA, { charge: Task.never, chargeTimeoutMs: 5 }, { _tag: "TimedOut", message: "TimedOut", ms: 5 }],
  ])("answers %i with the error alone, and keeps the stock", async (status, sent, shop, body) => {
    const { url, stock } = await serve(shop);
    expect(await post(url, sent)).toEqual({ status, body });
    expect(stock.get("TEA")).toBe(5);
  });

  function captureLog() {
    const lines: string[] = [];
    const spy = vi.spyOn(console, "error").mockImplementation((...parts) => lines.push(format(...parts)));
    onTestFinished(() => spy.mockRestore());
    return lines;
  }

  it("logs a defect with the request's id and its callers, answers 500 without it, and keeps the stock", async () => {
    const lines = captureLog();
    const bug = () => Task.err(new Error("a bug")).orThrow();
    const { url, stock } = await serve({ charge: () => Task.sleep(1).andThen(bug) });
    const response = await fetch(url, { method: "POST", body: JSON.stringify(TEA) });
    expect([response.status, await response.text()]).toEqual([500, "Internal Server Error"]);
    expect(lines.map((line) => line.split("\n")[0])).toEqual([`[${idOf(response)}] Error: a bug`]);
    expect(lines[0]).toMatch(/at async buy .*shop\.ts:.*\n +at async postPurchase .*app\.ts:/);
    expect(stock.get("TEA")).toBe(5);
  });

  it("gives each of several requests at once its own id, in its steps and its answer", async () => {
    const lines = captureLog();
    const { url } = await serve({
      charge: ({ card }) =>
        Task.sleep(10)
          .tap(() => log(card))
          .and(Task.ok("pay-1")),
    });
    const cards = ["first", "second"];
    const send = (card: string) => fetch(url, { method: "POST", body: JSON.stringify({ ...TEA, card }) });
    const ids = (await Promise.all(cards.map(send))).map(idOf);
    expect(new Set(ids).size).toBe(2);
    expect(lines.sort()).toEqual(cards.map((card, index) => `[${String(ids[index])}] ${card}`).sort());
  });

  it("cancels the charge and puts the stock back when the client disconnects", async () => {
    const events = new EventTarget();
    const tell = (name: string) => () => events.dispatchEvent(new Event(name));
    const { url, stock } = await serve({
      charge: () => Task.ok().tap(tell("charging")).and(Task.never()).onCancel(tell("cancelled")),
    });
    const client = request(url, { method: "POST" }).on("error", () => undefined);
    client.end(JSON.stringify(TEA));
    await once(events, "charging");
    expect(stock.get("TEA")).toBe(3);

    client.destroy();
    await once(events, "cancelled");
    await expect.poll(() => stock.get("TEA")).toBe(5);
  });

  it.skipIf(process.platform === "win32")("runs as a program until SIGTERM", async () => {
    const run = (PORT: string) =>
      startChild(process.execPath, ["--import", "tsx", "examples/api/main.ts"], {
        env: { ...process.env, PORT },
      });
    const { child, printed, ended } = run("0");
    const address = new URL((await printed("\n")).replace("Listening on ", ""));
    expect((await post(`${address.origin}/purchases`, { ...TEA, sku: "TEA-250" })).status).toBe(201);

    const second = await run(address.port).ended;
    expect(second.code).toBe(1);
    expect(second.stderr).toMatch(/^Cannot listen on port \d+: .*EADDRINUSE.*\n$/);

    child.kill("SIGTERM");
    expect(await ended).toMatchObject({ code: 143, stderr: "" });
  });
});
