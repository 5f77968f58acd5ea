import { err } from "tworail";
import { DbError, StepFailed } from "tworail/db";
import { describe, expect, it } from "vitest";

const failure = (fields: object) => Object.assign(new Error("failed"), fields);
const codeOf = (cause: unknown) => new DbError({ cause }).code;

// The conformance suite reads the codes of real errors. These are the shapes that PostgreSQL does not give.
describe("a DbError's code", () => {
  it.each([
    ["MySQL's SQLSTATE, not its name", failure({ code: "ER_LOCK_DEADLOCK", sqlState: "40001" }), "40001"],
    ["MySQL's name if it has no SQLSTATE", failure({ code: "ER_UNKNOWN", sqlState: "" }), "ER_UNKNOWN"],
    ["SQLite's own", failure({ cause: failure({ code: "SQLITE_BUSY" }) }), "SQLITE_BUSY"],
    ["a number as text", failure({ code: 112 }), "112"],
    ["Prisma's own if the server gave none", failure({ code: "P2025", meta: {} }), "P2025"],
    [
      "the driver's, not its wrapper's",
      failure({ code: "WRAPPED", cause: { code: "ETIMEDOUT" } }),
      "ETIMEDOUT",
    ],
    ["a SQLSTATE before an inner code", failure({ code: "08006", cause: { code: "ECONNRESET" } }), "08006"],
    ["that of a DbError inside it", new DbError({ cause: failure({ code: "23505" }) }), "23505"],
  ])("is %s", (_, cause, code) => {
    expect(codeOf(cause)).toBe(code);
  });

  it.each([undefined, null, "23505", new Error("failed"), failure({ code: {} })])(
    "is undefined for %o",
    (cause) => {
      expect(codeOf(cause)).toBeUndefined();
    },
  );

  it("is found despite a cycle of causes and a getter that throws", () => {
    const cyclic = failure({ code: "40001" });
    cyclic.cause = cyclic;
    Object.defineProperty(cyclic, "original", { get: () => err("broken").orThrow() });
    expect(codeOf(cyclic)).toBe("40001");
  });

  it("stays out of the plain form, also inside a StepFailed", () => {
    const error = new DbError({ cause: failure({ code: "23505" }) });
    const plain = { _tag: "DbError", message: "DbError" };
    expect(error.toJSON()).toStrictEqual(plain);
    expect(new StepFailed({ step: "save", error, done: {} }).toJSON().error).toStrictEqual(plain);
  });
});
