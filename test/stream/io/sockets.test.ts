import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";
import { createAdaptorServer } from "@hono/node-server";
import { Hono } from "hono";
import { Channel, type Emit, err, ok, Stream, Task } from "tworail";
import { expect, it, onTestFinished } from "vitest";

async function listen(server: Server) {
  server.on("connection", (socket: Socket) => onTestFinished(() => void socket.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

const closing = (emitter: NodeJS.EventEmitter) => new Promise((resolve) => emitter.on("close", resolve));

it("hangs up on a silent peer at a timeout", async () => {
  const server = createServer();
  const socket = connect(await listen(server), "127.0.0.1");
  const [peer] = (await once(server, "connection")) as [Socket];
  const hungUp = closing(peer.resume());
  expect((await Stream.from(socket).toArray().timeout(20).run()).unwrapErr()._tag).toBe("TimedOut");
  await hungUp;
  expect(socket.destroyed).toBe(true);
});

it("delivers what a socket sent before it was reset, and then the Err", async () => {
  const peers: Socket[] = [];
  const port = await listen(createServer((peer) => (peers.push(peer), peer.write("hello"))));
  const saved: string[][] = [];
  const run = Stream.try<string, string>(
    () => connect(port, "127.0.0.1").setEncoding("utf8"),
    () => "Reset",
  )
    .map((text) => (peers[0]?.resetAndDestroy(), text))
    .batch({ size: 100 })
    .forEach((batch) => ok(saved.push(batch)));
  expect([await run.run(), saved]).toEqual([err("Reset"), [["hello"]]]);
});

it("stops reading a socket while the consumer is busy", async () => {
  const SIZE = 16 << 20;
  const port = await listen(
    createServer((peer) => peer.on("error", () => undefined).end(Buffer.alloc(SIZE))),
  );
  const socket = connect(port, "127.0.0.1");
  const slow = Stream.from(socket).forEach(() => Task.sleep(100).and(err("Enough")));
  expect(await slow.run()).toEqual(err("Enough"));
  expect(socket.bytesRead).toBeLessThan(SIZE / 16);
});

it("ends a download after take, with no defect from the aborted body", async () => {
  let left: Promise<unknown> | undefined;
  const port = await listen(
    createHttpServer((_, response) => ((left = closing(response)), response.write("a"))),
  );
  const download = Stream.try(
    async ({ signal }) => (await fetch(`http://127.0.0.1:${port}`, { signal })).body ?? [],
  );
  expect(await download.take(1).toArray().run()).toEqual(ok([Uint8Array.of(97)]));
  await left;
});

it("releases the producer of server-sent events when the client leaves", async () => {
  const news = new Channel<string>(9);
  const exits = new Channel<string>(1);
  const events = Stream.gen(function* (emit: Emit<string>) {
    yield* Task.defer((exit) => exits.trySend(exit.kind));
    yield* emit("hello");
    yield* Stream.from(news).forEach(emit);
  }).map((text) => new TextEncoder().encode(`data: ${text}\n\n`));
  const headers = { "content-type": "text/event-stream" };
  const app = new Hono().get("/", () => new Response(events.toReadableStream(), { headers }));
  const port = await listen(createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false }));

  const { body } = await fetch(`http://127.0.0.1:${port}`);
  let text = "";
  for await (const chunk of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += chunk;
    if (text.endsWith("hello\n\n")) news.trySend("first");
    if (text.endsWith("first\n\n")) break;
  }

  expect([text, await exits.receive().run()]).toEqual(["data: hello\n\ndata: first\n\n", ok("cancelled")]);
  news.trySend("for the next client");
  expect(await news.receive().run()).toEqual(ok("for the next client"));
});
