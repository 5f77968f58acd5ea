import { setImmediate } from "node:timers/promises";
import * as tworail from "tworail";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { z } from "zod";
import { thrownBy } from "../result/fixtures.js";

const { err, none, ok, some, Task } = tworail;

class NotFound extends tworail.TaggedError("NotFound") {}

/** Calls an export such as "Result.all" as JavaScript can, with arguments that the compiler would refuse. */
function call(name: string, args: unknown[]): unknown {
  const found = name.split(".").reduce<unknown>((owner, key) => Reflect.get(owner as object, key), tworail);
  return Reflect.apply(found as () => unknown, undefined, args);
}

function expectMisuse(misuse: () => unknown, message: string) {
  const thrown = thrownBy(misuse);
  expect(thrown).toBeInstanceOf(TypeError);
  expect((thrown as TypeError).message).toBe(message);
}

const promise = Promise.resolve(ok(1));
const noop = () => undefined;
const ofOne = ok(1);
const task = Task.sleep(1);

const NO_FUNCTION = "a function, got 1. Write () => ….";
const NO_ITERABLE = "an iterable, got 1. Pass an array, a Set or a generator.";
const WRAP = "Wrap it in ok(…) or err(…), or convert it with Result.from.";
const AWAIT = "Await it first, or use the Task function for this.";
const WRAP_SOME = "Wrap it in some(…) or Option.fromNullable(…).";
const STAR = "Write yield* with its star, or yield* await for a promise in an async body.";
const GENERATOR = "Write function* () { … }.";
const CLASS = "an error or a function that makes one, got a function. Write () => new NotFound(…).";
const noCollection = (got: string) =>
  `an array, an iterable or a record, got ${got}. Write [a, b] or { a, b }.`;

/** The export, its arguments, and what its message says after "expected". */
const cases: [string, unknown[], string][] = [
  ...["Result.try", "Result.tryAsync", "Result.safe"].flatMap((name): typeof cases => [
    [name, [promise], "a function, got a promise. Write () => …."],
    [name, [noop, 1], NO_FUNCTION],
  ]),
  [
    "Result.try",
    [() => promise],
    "a synchronous function, got one that returned a promise. Use Result.tryAsync or Task.try.",
  ],
  ...["Result.all", "Option.all", "Validation.all"].flatMap((name): typeof cases => [
    [name, [], noCollection("undefined")],
    [name, [null], noCollection("null")],
    [name, ["ab"], noCollection('"ab"')],
    [name, [ofOne, ofOne], noCollection("Ok(1)")],
    [name, [promise], noCollection("a promise")],
    [name, [(async function* () {})()], noCollection("[object AsyncGenerator]")],
  ]),
  ...["Result.all", "Validation.all"].flatMap((name): typeof cases => [
    [name, [[ofOne, 2]], `a Result at index 1, got 2. ${WRAP}`],
    [name, [{ a: ofOne, b: promise }], `a Result at key "b", got a promise. ${AWAIT}`],
    [name, [[ofOne.toJSON()]], `a Result at index 0, got {ok: true, value: 1}. ${WRAP}`],
  ]),
  ...["Result.traverse", "Option.traverse", "Validation.traverse", "Result.mapN"].flatMap(
    (name): typeof cases => [
      [name, [1, noop], NO_ITERABLE],
      [name, [ofOne, noop], "an iterable, got Ok(1). Pass an array, a Set or a generator."],
      [name, [[], 1], NO_FUNCTION],
    ],
  ),
  ["Result.traverse", [[1], () => promise], `a Result at index 0, got a promise. ${AWAIT}`],
  ["Validation.traverse", [[err(1), 2], (x: unknown) => x], `a Result at index 1, got 2. ${WRAP}`],
  ["Result.all", [[task]], `a Result at index 0, got Task. Run it first, or use the Task function for this.`],
  [
    "Result.gen",
    [
      function* () {
        return task;
      },
    ],
    `the body to return a Result or nothing, got Task. Use Task.gen to run Tasks.`,
  ],
  [
    "Result.gen",
    [
      function* () {
        yield* task;
      },
    ],
    `yield* on a Result, got Task. Use Task.gen to run Tasks.`,
  ],
  ["Result.partition", [1], NO_ITERABLE],
  ["Result.partition", [[ofOne, err(1), 3]], `a Result at index 2, got 3. ${WRAP}`],
  ["Result.mapN", [[ofOne, 2], noop], `a Result at index 1, got 2. ${WRAP}`],
  ...["Result.apply", "Result.equals", "Result.compare"].flatMap((name): typeof cases => [
    [name, [1, ofOne], `a Result, got 1. ${WRAP}`],
    [name, [ofOne, 2], `a Result, got 2. ${WRAP}`],
  ]),
  [
    "Result.apply",
    [ofOne, ok(noop)],
    "a Result that holds a function, got Ok(1). Pass the function's Result first.",
  ],
  ...["Result.equals", "Result.compare"].flatMap((name): typeof cases => [
    [name, [ofOne, ofOne, 1], NO_FUNCTION],
    [name, [ofOne, ofOne, noop, 1], NO_FUNCTION],
  ]),
  [
    "Result.from",
    [1],
    "a plain Result, a settled promise's result, { success, data, error }, { data, error } or an object with isOk(), got 1. For a bare value use ok(…) or Result.wrap.",
  ],
  ["Result.wrap", [null, NotFound], CLASS],

  ...["Result.gen", "Result.fn", "Option.gen", "Option.fn"].map((name): (typeof cases)[0] => [
    name,
    [1],
    `a generator function, got 1. ${GENERATOR}`,
  ]),
  ["Result.gen", [() => ofOne], `a generator function, got a body that returned Ok(1). ${GENERATOR}`],
  ["Option.gen", [noop], `a generator function, got a body that returned undefined. ${GENERATOR}`],
  [
    "Result.gen",
    [
      function* () {
        return null;
      },
    ],
    "the body to return a Result or nothing, got null. Write return ok(value).",
  ],
  [
    "Result.gen",
    [
      function* () {
        yield ofOne;
      },
    ],
    `yield* on a Result, got Ok(1). ${STAR}`,
  ],
  [
    "Result.gen",
    [
      function* () {
        yield promise;
      },
    ],
    `yield* on a Result, got a promise. ${STAR}`,
  ],
  [
    "Result.gen",
    [
      function* () {
        yield* none();
      },
    ],
    "yield* on a Result, got None. Write yield* option.okOr(error).",
  ],
  [
    "Option.gen",
    [function* () {}],
    "the body to return an Option, got undefined. Write return some(value) or return none().",
  ],
  [
    "Option.gen",
    [
      function* () {
        yield some(1);
      },
    ],
    "yield* on an Option, got Some(1). Write yield* with its star.",
  ],
  [
    "Option.gen",
    [
      function* () {
        yield* err(1);
      },
    ],
    "yield* on an Option, got Err(1). Write yield* Option.fromResult(result).",
  ],
  [
    "Option.gen",
    [async function* () {}],
    "a synchronous body, got [object AsyncGenerator]. Use Result.gen or Task.gen, with okOr on each Option.",
  ],

  ["Option.all", [{ a: ofOne }], 'an Option at key "a", got Ok(1). Convert it with Option.fromResult.'],
  ["Option.traverse", [[1], noop], `an Option at index 0, got undefined. ${WRAP_SOME}`],
  ["Option.equals", [1, none()], `an Option, got 1. ${WRAP_SOME}`],
  ["Option.equals", [none(), 2], `an Option, got 2. ${WRAP_SOME}`],
  ["Option.equals", [none(), none(), 1], NO_FUNCTION],
  [
    "Option.from",
    [1],
    "{ some: true, value } or { some: false }, got 1. For a bare value use some(…) or Option.fromNullable.",
  ],
  ["Option.fromResult", [1], `a Result, got 1. ${WRAP}`],
  ["Option.transpose", [some(1)], `a Result, got Some(1). ${WRAP}`],
  ["Option.transpose", [ofOne], `an Option inside the Ok, got 1. ${WRAP_SOME}`],

  ["Validation.check", [0, 1], NO_ITERABLE],
  ["Validation.check", [0, [ok, ofOne]], "a rule at index 1, got Ok(1). Write (value) => requireTrue(…)."],
  ["Validation.check", [0, [ok, () => true]], `a Result from the rule at index 1, got true. ${WRAP}`],
  ...["Validation.errors", "Validation.byPath"].map((name): (typeof cases)[0] => [
    name,
    [err(1)],
    "an Invalid, got Err(1). Pass the error of a failed Validation.",
  ]),
  ...["Validation.fromSchema", "Validation.fromSchemaAsync"].flatMap((name): typeof cases => [
    [
      name,
      [null, z.string()],
      "a Standard Schema, got null. Pass a Zod, Valibot or ArkType schema, then the input.",
    ],
    [name, [z.string(), "a", 1], NO_FUNCTION],
  ]),
  [
    "Validation.fromSchema",
    [z.string().refine(async () => true), "a"],
    "a synchronous schema, got one that returned a promise. Use Validation.fromSchemaAsync. Zod also answers this way when a refinement or transform throws.",
  ],

  ["requireTrue", [false, NotFound], CLASS],
  ["requireFalse", [true, NotFound], CLASS],
  ["requireNotNull", [null, NotFound], CLASS],
  ["requireSome", [none(), NotFound], CLASS],
  ["requireSome", [1, "No"], `an Option, got 1. ${WRAP_SOME}`],
  ["requireNone", [null, "No"], `an Option, got null. ${WRAP_SOME}`],
  ["requireEqual", [1, 1, "No", 1], NO_FUNCTION],
  ["requireEmpty", [1, "No"], NO_ITERABLE],
  ["requireNotEmpty", [1, "No"], NO_ITERABLE],
  ["requireHead", [1, "No"], NO_ITERABLE],

  [
    "matchTag",
    ["C", { A: noop, B: noop }],
    'an error tagged one of: A, B, got "C". Add a handler for its tag, or a _ handler.',
  ],
  ["matchTag", ["C", null], "an object of handlers, got null. Write { Tag: (error) => … }."],
  ["TaggedError", [], 'a tag, got undefined. Write class NotFound extends TaggedError("NotFound") {}.'],
];

describe("misuse", () => {
  it.each(cases.map(([name, args, expected]) => [`${name}: expected ${expected}`, name, args] as const))(
    "%s",
    (message, name, args) => expectMisuse(() => call(name, args), message),
  );

  it("of a function that fn or safe made names its maker", () => {
    const made = (name: string, body: unknown) => call(name, [body]) as () => unknown;
    expectMisuse(
      made("Result.safe", () => promise),
      "Result.safe: expected a synchronous function, got one that returned a promise. Use Result.tryAsync or Task.try.",
    );
    expectMisuse(
      made("Result.fn", function* () {
        yield 1;
      }),
      `Result.fn: expected yield* on a Result, got 1. ${STAR}`,
    );
    expectMisuse(
      made("Result.fn", () => 1),
      `Result.fn: expected a generator function, got a body that returned 1. ${GENERATOR}`,
    );
    expectMisuse(
      made("Option.fn", function* () {
        yield 1;
      }),
      "Option.fn: expected yield* on an Option, got 1. Write yield* with its star.",
    );
  });

  it("of okOr and of an error's constructor is named too", () => {
    expectMisuse(() => none().okOr(NotFound), `okOr: expected ${CLASS}`);
    expectMisuse(
      () => new NotFound("gone" as never),
      'new NotFound: expected an object of fields, got "gone". Write new NotFound({ message }).',
    );
  });

  it("in an async body rejects, after its cleanup", async () => {
    const cleanUp = vi.fn();
    const withoutStar = async function* () {
      try {
        yield ofOne;
      } finally {
        cleanUp();
      }
    };
    await expect(call("Result.gen", [withoutStar])).rejects.toThrow(
      `Result.gen: expected yield* on a Result, got Ok(1). ${STAR}`,
    );
    expect(cleanUp).toHaveBeenCalledOnce();
    await expect(
      call("Result.gen", [
        async function* () {
          return 1;
        },
      ]),
    ).rejects.toThrow("Result.gen: expected the body to return a Result or nothing, got 1.");
  });

  it("leaves no unhandled rejection behind", async () => {
    const unhandled = vi.fn();
    process.on("unhandledRejection", unhandled);
    onTestFinished(() => void process.off("unhandledRejection", unhandled));
    const reject = () => Promise.reject(new Error("late"));
    const misuses: [string, ...unknown[]][] = [
      ["Result.try", reject],
      ["Result.traverse", [1], reject],
      ["Option.traverse", [1], reject],
      ["Result.gen", reject],
      [
        "Result.gen",
        function* () {
          return reject();
        },
      ],
      [
        "Result.gen",
        function* () {
          yield reject();
        },
      ],
      ["Validation.fromSchema", { "~standard": { validate: reject } }, 1],
    ];
    for (const [name, ...args] of misuses) expect(() => call(name, args)).toThrow(TypeError);
    await setImmediate();
    expect(unhandled).not.toHaveBeenCalled();
  });
});
