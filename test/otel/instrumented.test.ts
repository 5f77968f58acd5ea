import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { SpanStatusCode, trace } from "@opentelemetry/api";
import { PgInstrumentation } from "@opentelemetry/instrumentation-pg";
import { UndiciInstrumentation } from "@opentelemetry/instrumentation-undici";
import { ATTR_DB_QUERY_TEXT, ATTR_ERROR_TYPE, ATTR_URL_PATH } from "@opentelemetry/semantic-conventions";
import { err, Task } from "tworail";
import { query, transaction } from "tworail/db";
import { span } from "tworail/otel";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { ended, exits, paths, useSdk } from "./sdk.ts";

const { DATABASE_URL } = process.env;

useSdk();

/** The path of each span that has the attribute, by its value. */
const pathsBy = (attribute: string) =>
  Object.fromEntries(
    ended().flatMap(({ attributes }, index) =>
      attribute in attributes ? [[String(attributes[attribute]), paths()[index]]] : [],
    ),
  );

describe("the spans of undici's instrumentation", () => {
  /** Answers with the `traceparent` that it got, but never for `/stall`. */
  async function serve() {
    const instrumentation = new UndiciInstrumentation();
    const server = createServer(({ url, headers }, response) => {
      if (url !== "/stall") response.end(headers["traceparent"]);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => {
      instrumentation.disable();
      server.close().closeAllConnections();
    });
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const get = (path: string) =>
      Task.try(async ({ signal }) => (await fetch(origin + path, { signal })).text());
    return { server, get };
  }

  it("are children of the span whose step fetched, among concurrent ones", async () => {
    const { get } = await serve();
    const twice = (name: string) => span(name, get(`/${name}1`).and(get(`/${name}2`)));
    await span("sync", Task.all([twice("a"), twice("b")]).and(get("/last"))).run();
    expect(pathsBy(ATTR_URL_PATH)).toEqual({
      "/a1": "sync > a > GET",
      "/a2": "sync > a > GET",
      "/b1": "sync > b > GET",
      "/b2": "sync > b > GET",
      "/last": "sync > GET",
    });
  });

  it("carry the trace to the server", async () => {
    const { get } = await serve();
    const received = (await span("load", get("/")).run()).unwrap();
    expect(received.split("-")[1]).toBe(ended().at(-1)?.spanContext().traceId);
  });

  it("end inside the span when a cancellation aborts the request", async () => {
    const { server, get } = await serve();
    const running = span("load", get("/stall")).start();
    await once(server, "request");
    await running.cancel();
    expect([paths(), exits().at(-1)]).toEqual([["load > GET", "load"], "load: cancelled"]);
  });
});

describe.skipIf(!DATABASE_URL)("the spans of pg's instrumentation", () => {
  // It patches `pg` as that is required, so it comes first.
  const instrumentation = new PgInstrumentation();
  const pg = createRequire(import.meta.url)("pg") as typeof import("pg");
  beforeEach(() => instrumentation.setTracerProvider(trace.getTracerProvider()));

  /** With one connection, a step must wait for another span's step to give it back. */
  function openPool() {
    const pool = new pg.Pool({ connectionString: DATABASE_URL, max: 1 });
    onTestFinished(() => pool.end());
    return pool;
  }
  const statements = () =>
    Object.entries(pathsBy(ATTR_DB_QUERY_TEXT)).map(
      ([text, path]) => `${String(path).split(" > pg.query")[0] ?? ""}: ${text.toLowerCase()}`,
    );

  it("are children of the span whose step queried, though they share a connection", async () => {
    const pool = openPool();
    const select = (name: string) =>
      span(
        name,
        query(() => pool.query(`select 1 as ${name}`)),
      );
    await span("report", Task.traverse(["a", "b", "c"], select)).run();
    expect(statements()).toEqual(["a", "b", "c"].map((name) => `report > ${name}: select 1 as ${name}`));
  });

  it("include a transaction's begin and rollback, and follow a span inside its body", async () => {
    const body = transaction(openPool(), (tx) =>
      span("check", query(() => tx.query("select 1 as stock")).and(err("OutOfStock"))),
    );
    await span("buy", body).run();
    expect(statements()).toEqual(["buy: begin", "buy > check: select 1 as stock", "buy: rollback"]);
  });

  it("are alone in showing the SQL of a statement that fails", async () => {
    const pool = openPool();
    const failure = (
      await span(
        "load",
        query(() => pool.query("select * from secret_table")),
      ).run()
    ).unwrapErr();
    expect(failure.message).toContain("secret_table");
    const { status, attributes, events } = ended().find(({ name }) => name === "load") ?? {};
    expect({ status, attributes, events }).toEqual({
      status: { code: SpanStatusCode.ERROR, message: "DbError" },
      attributes: { [ATTR_ERROR_TYPE]: "DbError", "tworail.exit": "err" },
      events: [],
    });
  });
});
