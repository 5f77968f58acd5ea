import { describe, expect, it } from "vitest";
import { untyped, versions } from "./project.js";

const body = (cleanup: string) => `function* () { try { use(1); } finally { ${cleanup} } }`;

describe.each(versions)("no-yield-in-finally on ESLint %s", (_, lint) => {
  it.each([
    [`use(Task.gen(${body("yield* load();")}));`, "inTask: yield* load()"],
    [`use(Task.fn(${body("if (flag) use(yield* parse());")}));`, "inTask: yield* parse()"],
    [`use(Task.gen(${body("try { yield* load(); } finally {}")}));`, "inTask: yield* load()"],
    [
      `declare const help: () => Generator<never>; Task.fn(${body("yield* help();")});`,
      "inTask: yield* help()",
    ],
    [`const helper = ${body("yield* load();")};`, "inTask: yield* load()"],
    [`use(Result.gen(${body("yield* parse();")}));`, "inResult: yield* parse()"],
    [`use(Result.fn(async ${body("yield* await save();")}));`, "inResult: yield* await save()"],
    [`use(Option.gen(${body("yield* find();")}));`, "inResult: yield* find()"],
  ])("flags %s", (code, problem) => {
    expect(lint(code).problems).toEqual([problem]);
  });

  it("points to Task.defer", () => {
    expect(lint(`Task.fn(${body("yield* load();")});`).messages[0]?.message).toContain("Task.defer");
  });

  it.each([
    "Task.fn(function* () { try { yield* load(); } catch { yield* load(); } finally { use(1); } yield* load(); });",
    `Task.fn(${body("Task.fn(function* () { yield* load(); });")});`,
    `const numbers = ${body("yield 1; yield* [2];")};`,
    `const results = ${body("yield parse();")};`,
    `Task.fn(function* () { yield* load(); use(${body("yield* [1];")}); });`,
    `const Effect = { gen(body: unknown) { return 1; } }; Effect.gen(${body("yield* [1];")});`,
  ])("accepts %s", (code) => {
    expect(lint(code).problems).toEqual([]);
  });

  it.each([
    ['import { Task } from "tworail";', "Task.gen", 1],
    ['import { Result as R } from "tworail";', "R.fn", 1],
    ['import * as all from "tworail";', "all.Task.fn", 1],
    ['const { Task: T } = require("tworail");', "T.gen", 1],
    ['const all = require("tworail");', "all.Option.gen", 1],
    ['import { Task } from "tworail";', "Task.all", 0],
    ['import { Task } from "tworail";', "(Task) => Task.gen", 0],
    ['import { Task } from "other";', "Task.gen", 0],
    ["", "Task.gen", 0],
  ])("goes by the import without type information: %s %s", (prelude, callee, count) => {
    const { messages } = lint(`${callee}(${body("yield* x;")});`, {
      file: "plain.js",
      prelude,
      config: untyped,
    });
    expect(messages.filter(({ ruleId }) => ruleId === "tworail/no-yield-in-finally")).toHaveLength(count);
  });
});
