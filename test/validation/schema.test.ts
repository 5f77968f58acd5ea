import { type } from "arktype";
import { err, ok, type Schema, Validation } from "tworail";
import * as v from "valibot";
import { describe, expect, it, vi } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { unreachable } from "../result/fixtures.js";

describe.each<[string, Schema<unknown>]>([
  ["Zod", z.object({ id: z.string().transform(Number), items: z.array(z.object({ sku: z.string() })) })],
  [
    "Valibot",
    v.object({ id: v.pipe(v.string(), v.transform(Number)), items: v.array(v.object({ sku: v.string() })) }),
  ],
  ["ArkType", type({ id: "string.numeric.parse", items: type({ sku: "string" }).array() })],
])("a schema of %s", (_name, Order) => {
  const broken = { id: 7, items: [{ sku: "a" }, { sku: 1 }] };

  it("gives its output", async () => {
    const input = { id: "7", items: [{ sku: "a" }] };
    const expected = ok({ id: 7, items: [{ sku: "a" }] });
    expect(Validation.fromSchema(Order, input, unreachable)).toStrictEqual(expected);
    expect(await Validation.fromSchemaAsync(Order, input)).toStrictEqual(expected);
  });

  it("gives every message with its path, as plain data", () => {
    const message = expect.stringContaining("string") as unknown;
    const failed = Validation.fromSchema(Order, broken).unwrapErr();
    expect(failed).toStrictEqual({
      _tag: "Invalid",
      issues: [
        { path: ["id"], error: message },
        { path: ["items", 1, "sku"], error: message },
      ],
    });
    expect(structuredClone(failed)).toStrictEqual(failed);
  });

  it("gives an empty path for the root, and errors as onIssue makes them", () => {
    const { issues } = Validation.fromSchema(Order, 1, ({ message }) => ({
      told: typeof message,
    })).unwrapErr();
    expect(issues).toStrictEqual([{ path: [], error: { told: "string" } }]);
  });

  it("nests in another Validation", () => {
    const failed = Validation.all({ order: Validation.fromSchema(Order, broken) }).unwrapErr();
    expect(Object.keys(Validation.byPath(failed))).toEqual(["order.id", "order.items.1.sku"]);
  });
});

describe.each<[string, Schema<string>]>([
  ["Zod", z.string().refine(async (name) => name !== "root", "Taken")],
  [
    "Valibot",
    v.pipeAsync(
      v.string(),
      v.checkAsync(async (name) => name !== "root", "Taken"),
    ),
  ],
])("an asynchronous schema of %s", (_name, Name) => {
  it("works with fromSchemaAsync", async () => {
    expect(await Validation.fromSchemaAsync(Name, "ada")).toStrictEqual(ok("ada"));
    const taken = await Validation.fromSchemaAsync(Name, "root", (issue) => `${issue.message}!`);
    expect(taken.mapErr(Validation.errors)).toStrictEqual(err(["Taken!"]));
  });

  it("is refused by fromSchema", () => {
    expect(() => Validation.fromSchema(Name, "ada")).toThrow("Use Validation.fromSchemaAsync.");
  });
});

describe.each<[string, (check: () => Promise<boolean>) => Schema<unknown>]>([
  ["Zod 4", (check) => z.object({ name: z.string().refine(check, "Taken") })],
  ["Zod 3", (check) => z3.object({ name: z3.string().refine(check, "Taken") })],
  ["Zod Mini", (check) => mini.object({ name: mini.string().check(mini.refine(check, "Taken")) })],
  ["Valibot", (check) => v.objectAsync({ name: v.pipeAsync(v.string(), v.checkAsync(check, "Taken")) })],
])("an asynchronous check of %s", (_name, schemaWith) => {
  it.each([
    [true, ok({ name: "ada" })],
    [false, err({ name: ["Taken"] })],
  ])("is called once when it answers %s", async (answer, expected) => {
    const check = vi.fn(async () => answer);
    const result = await Validation.fromSchemaAsync(schemaWith(check), { name: "ada" });
    expect(result.mapErr(Validation.byPath)).toEqual(expected);
    expect(check).toHaveBeenCalledOnce();
  });

  it("is called once when it rejects, so no rejection is left unhandled", async () => {
    const check = vi.fn(() => Promise.reject(new Error("Down")));
    await expect(Validation.fromSchemaAsync(schemaWith(check), { name: "ada" })).rejects.toThrow("Down");
    expect(check).toHaveBeenCalledOnce();
  });
});

it("a key that is no property key, as in Valibot's Maps and Sets, is described", () => {
  const inMap = Validation.fromSchema(v.map(v.any(), v.string()), new Map([[{ id: 1 }, 0]]));
  const inSet = Validation.fromSchema(v.set(v.string()), new Set([0]));
  expect([inMap, inSet].map((failed) => failed.unwrapErr().issues[0].path)).toEqual([["{id: 1}"], ["null"]]);
});

it("a schema that fails with no issue still gives one", () => {
  const silent = { "~standard": { validate: () => ({ issues: [] }) } };
  expect(Validation.fromSchema(silent, 1).unwrapErr().issues).toEqual([{ path: [], error: "Invalid input" }]);
});

it("a throw in a schema is a defect", async () => {
  const faulty = v.pipe(v.string(), v.transform(unreachable));
  expect(() => Validation.fromSchema(faulty, "a")).toThrow("must not be called");
  await expect(Validation.fromSchemaAsync(faulty, "a")).rejects.toThrow("must not be called");
});
