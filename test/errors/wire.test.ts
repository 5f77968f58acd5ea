import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { err, matchTag, none, ok, Option, Result, some, TaggedError, Validation } from "tworail";
import { afterAll, describe, expect, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: string }> {}

const missing = new NotFound({ id: "7", cause: new Error("secret") });
const plainMissing = { _tag: "NotFound", message: "NotFound", id: "7" };

describe("toJSON", () => {
  it("gives a plain object with the same fields", () => {
    expect([ok(1), err("bad")].map((result) => result.toJSON())).toStrictEqual([
      { ok: true, value: 1 },
      { ok: false, error: "bad" },
    ]);
    expect([some(1), none()].map((option) => option.toJSON())).toStrictEqual([
      { some: true, value: 1 },
      { some: false },
    ]);
  });

  it("converts our own values, also in arrays", () => {
    expect(some([1, [err(missing)], none()]).toJSON().value).toStrictEqual([
      1,
      [{ ok: false, error: plainMissing }],
      { some: false },
    ]);
  });

  it.each([
    [[1, NaN, [2]]],
    [{ inner: ok(1) }],
    [new Date(5)],
    [new Error("x")],
    [{ _tag: "Invalid", issues: ["a"] }],
  ])("leaves %o as it is", (payload) => {
    expect(ok(payload).toJSON().value).toBe(payload);
  });
});

const worker = new Worker(new URL("echo-worker.js", import.meta.url));
afterAll(() => worker.terminate());

async function throughWorker(plain: unknown) {
  worker.postMessage(plain);
  return (await once(worker, "message"))[0] as unknown;
}

describe.each<[string, (plain: unknown) => unknown]>([
  ["JSON", (plain) => JSON.parse(JSON.stringify(plain)) as unknown],
  ["structuredClone", (plain) => structuredClone(plain)],
  ["a worker", throughWorker],
])("the plain form, sent through %s", (_name, carry) => {
  const send = async <Plain>(plain: Plain) => (await carry(plain)) as Plain;

  it.each([ok({ a: [1] }), ok(), ok(null), err("bad"), err(undefined)])("revives %s", async (result) => {
    expect(Result.from(await send(result.toJSON()))).toStrictEqual(result);
  });

  it.each([some(1), some(undefined), none()])("revives %s", async (option) => {
    expect(Option.from(await send(option.toJSON()))).toStrictEqual(option);
  });

  it("revives the outer layer alone", async () => {
    const revived = Result.from(await send(ok(some(1)).toJSON()));
    expect(revived).toStrictEqual(ok({ some: true, value: 1 }));
    expect(revived.map(Option.from)).toStrictEqual(ok(some(1)));
  });

  it("keeps an error's tag and fields, and neither its stack nor its cause", async () => {
    const revived = Result.from(await send(err(missing).toJSON()));
    expect(revived).toStrictEqual(err(plainMissing));
    expect(matchTag(revived.unwrapErr(), { NotFound: ({ id }) => id })).toBe("7");
    expect(revived.catchTag("NotFound", ({ id }) => ok(id))).toStrictEqual(ok("7"));
  });

  it("keeps an Invalid, which still nests", async () => {
    const revived = Result.from(await send(Validation.all([err(missing)]).toJSON()));
    expect(Validation.byPath(Validation.all({ users: revived }).unwrapErr())).toStrictEqual({
      "users.0": [plainMissing],
    });
  });
});
