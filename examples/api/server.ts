import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import type { Hono } from "hono";
import { Task } from "tworail";

/** Gives the server's address. When the caller's block ends, it stops after the requests in flight. */
export function listen(app: Pick<Hono, "fetch">, port: number) {
  const handle = getRequestListener(app.fetch);
  const start = Task.try(
    async () => {
      const server = createServer((request, response) => void handle(request, response));
      await once(server.listen(port, "127.0.0.1"), "listening");
      return server;
    },
    (cause) => `Cannot listen on port ${port}: ${String(cause)}`,
  );
  return Task.use(start).map((server) => `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
}
