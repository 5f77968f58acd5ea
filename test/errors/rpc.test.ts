import { dehydrate, type DehydratedState, hydrate, QueryClient } from "@tanstack/react-query";
import { createTRPCClient, httpBatchStreamLink, httpLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { Hono } from "hono";
import { hc } from "hono/client";
import { err, ok, Option, Result, TaggedError, Task } from "tworail";
import { describe, expect, expectTypeOf, it, vi } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: number }> {}

const find = (id: number) => (id === 1 ? ok({ name: "Ada" }) : err(new NotFound({ id, cause: "secret" })));

type Found = Result<{ name: string }, { _tag: "NotFound"; message: string; id: number }>;
const missing = err({ _tag: "NotFound", message: "NotFound", id: 2 });

/** Work that only a cancellation ends. */
function endless() {
  const log: string[] = [];
  const task = Task.from(() => (log.push("begun"), Task.never())).onCancel(() => log.push("cancelled"));
  return {
    task,
    reaches: (...events: string[]) => vi.waitFor(() => expect(log).toEqual(events), { interval: 1 }),
  };
}

describe("tRPC", () => {
  const { procedure, router: makeRouter } = initTRPC.create();
  const work = endless();
  const router = makeRouter({
    plain: procedure.input(Number).query(({ input }) => find(input).toJSON()),
    raw: procedure.query(() => find(1)),
    nested: procedure.query(() => ({ user: find(2) })),
    option: procedure.query(() => Option.fromNullable<string>("ada")),
    slow: procedure.query(async ({ signal }) => (await work.task.run({ signal })).toJSON()),
  });
  const fetch = (url: string | URL | Request, init?: object) =>
    fetchRequestHandler({ endpoint: "", req: new Request(url, init), router });
  const connect = (link: typeof httpLink | typeof httpBatchStreamLink) =>
    createTRPCClient<typeof router>({ links: [link({ url: "http://localhost", fetch })] });

  it.each([httpLink, httpBatchStreamLink])(
    "carries both branches of a plain form through %o",
    async (link) => {
      const client = connect(link);
      const found = Result.from(await client.plain.query(1));
      expectTypeOf(found).toEqualTypeOf<Found>();
      expect([found, Result.from(await client.plain.query(2))]).toStrictEqual([ok({ name: "Ada" }), missing]);
    },
  );

  it.each(["raw", "nested"] as const)(
    "refuses a %s Result, which is why the lint rule flags one",
    async (name) => {
      await expect(connect(httpLink)[name].query()).rejects.toMatchObject({ data: { httpStatus: 415 } });
    },
  );

  it("carries an Option itself, with its type", async () => {
    const nickname = Option.from(await connect(httpLink).option.query());
    expectTypeOf(nickname).toEqualTypeOf<Option<string>>();
    expect(nickname.unwrap()).toBe("ada");
  });

  it("cancels a Task when the client aborts", async () => {
    const controller = new AbortController();
    const call = connect(httpLink).slow.query(undefined, { signal: controller.signal });
    await work.reaches("begun");
    controller.abort();
    await expect(call).rejects.toThrow();
    await work.reaches("begun", "cancelled");
  });
});

describe("Hono's client", () => {
  const app = new Hono()
    .get("/users/:id", (c) => c.json(find(Number(c.req.param("id")))))
    .get("/done", (c) => c.json(ok()));
  const client = hc<typeof app>("http://localhost", { fetch: app.request });
  const get = async (id: string) =>
    Result.from(await (await client.users[":id"].$get({ param: { id } })).json());

  it("reads both branches of a Result itself, with their types", async () => {
    expectTypeOf(get).returns.resolves.toEqualTypeOf<Found>();
    expect([await get("1"), await get("2")]).toStrictEqual([ok({ name: "Ada" }), missing]);
  });

  it("reads an Ok that holds nothing", async () => {
    expect(Result.from(await (await client.done.$get()).json())).toStrictEqual(ok());
  });
});

describe("TanStack Query", () => {
  it("keeps a plain form's identity over a refetch, and its content over dehydration", async () => {
    const [server, browser] = [new QueryClient(), new QueryClient()];
    const query = { queryKey: ["user"], queryFn: () => find(2).toJSON() };
    await server.query(query);
    const first = server.getQueryData(query.queryKey);
    await server.query(query);
    expect(server.getQueryData(query.queryKey)).toBe(first);

    hydrate(browser, JSON.parse(JSON.stringify(dehydrate(server))) as DehydratedState);
    expect(Result.from(browser.getQueryData(query.queryKey))).toStrictEqual(missing);
  });

  it("cancels a Task with its query", async () => {
    const queries = new QueryClient();
    const work = endless();
    const fetched = queries.query({
      queryKey: ["slow"],
      queryFn: ({ signal }) => work.task.run({ signal }),
    });
    await work.reaches("begun");
    await Promise.all([queries.cancelQueries(), expect(fetched).rejects.toThrow("CancelledError")]);
    await work.reaches("begun", "cancelled");
  });
});
