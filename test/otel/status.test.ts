import { runInNewContext } from "node:vm";
import { SpanStatusCode } from "@opentelemetry/api";
import { ATTR_ERROR_TYPE, ERROR_TYPE_VALUE_OTHER } from "@opentelemetry/semantic-conventions";
import { err, ok, TaggedError, Task, Thrown, TimedOut, Validation } from "tworail";
import { DbError } from "tworail/db";
import { span } from "tworail/otel";
import { describe, expect, it } from "vitest";
import { BUG, cancelAt, cancelledExit, exitOf, okExit, thrower, useFakeClock } from "../task/support.ts";
import { onlySpan, useSdk } from "./sdk.ts";

useFakeClock();
useSdk();

class NotFound extends TaggedError("NotFound")<{ email: string }> {}

/** All that the one span says about how it ended. */
function recorded() {
  const { status, attributes, events } = onlySpan();
  return { status, attributes, events };
}

const unset = (kind: string) => ({
  status: { code: SpanStatusCode.UNSET },
  attributes: { "tworail.exit": kind },
  events: [],
});

const failed = (kind: string, type: string, message?: string) => ({
  status: { code: SpanStatusCode.ERROR, message },
  attributes: { "tworail.exit": kind, [ATTR_ERROR_TYPE]: type },
  events: [],
});

const revoked = Proxy.revocable({}, {});
revoked.revoke();
const SQL = new Error("syntax error in select secret from users");

describe("the status stays unset", () => {
  it("on an Ok, whose value is not recorded", async () => {
    expect(await exitOf(span("load", ok({ email: "a@b" })))).toEqual(okExit({ email: "a@b" }));
    expect(recorded()).toEqual(unset("ok"));
  });

  it("on a cancellation, whose reason is not recorded", async () => {
    expect(await cancelAt(1, span("load", Task.never()))).toEqual(cancelledExit());
    expect(recorded()).toEqual(unset("cancelled"));
  });

  it("when a timeout around the span cancels it", async () => {
    await exitOf(span("load", Task.never()).timeout(5));
    expect(recorded()).toEqual(unset("cancelled"));
  });
});

describe.each<[string, unknown, string, string?]>([
  ["a TaggedError", new NotFound({ email: "a@b", message: "No such user" }), "NotFound", "No such user"],
  ["a TaggedError with no message", new NotFound({ email: "a@b" }), "NotFound", "NotFound"],
  ["a TimedOut", new TimedOut({ ms: 5 }), "TimedOut", "TimedOut"],
  ["a DbError", new DbError({ cause: SQL }), "DbError", "DbError"],
  ["a Thrown", new Thrown({ cause: SQL }), "Thrown", "Thrown"],
  ["a string, which is its own tag", "Offline", "Offline"],
  ["a tagged object", { _tag: "Busy", message: "Try later", queue: 7 }, "Busy", "Try later"],
  ["an Invalid", Validation.all({ email: err("a@b is taken") }).unwrapErr(), "Invalid"],
  ["an Error", new RangeError("Too far"), "RangeError", "Too far"],
  ["an Error of another realm", runInNewContext("new TypeError('Odd')"), "TypeError", "Odd"],
  ["an Error with an empty message", new Error(), "Error"],
  ["an object with a name that is no Error", { name: "Ada", _tag: 7, message: 7 }, ERROR_TYPE_VALUE_OTHER],
  ["an empty string", "", ERROR_TYPE_VALUE_OTHER],
  ["a number", 404, ERROR_TYPE_VALUE_OTHER],
  ["undefined", undefined, ERROR_TYPE_VALUE_OTHER],
  ["null", null, ERROR_TYPE_VALUE_OTHER],
  ["a revoked proxy", revoked.proxy, ERROR_TYPE_VALUE_OTHER],
])("%s sets the status to error, and goes on unchanged", (_, failure, type, message) => {
  it("as an Err", async () => {
    const exit = await exitOf(span("load", Task.err(failure)));
    expect(exit?.kind === "err" && exit.error === failure).toBe(true);
    expect(recorded()).toEqual(failed("err", type, message));
  });

  it("as a defect", async () => {
    const exit = await exitOf(span("load", Task.from(thrower(failure))));
    expect(exit?.kind === "thrown" && exit.cause === failure).toBe(true);
    expect(recorded()).toEqual(failed("thrown", type, message));
  });
});

describe("a defect that holds another failure shows nothing of it", () => {
  it("from unwrap", async () => {
    await exitOf(
      span(
        "load",
        Task.ok(err(new DbError({ cause: SQL }))).map((result) => result.unwrap()),
      ),
    );
    expect(recorded()).toEqual(failed("thrown", "UnwrapError", "UnwrapError"));
  });

  it("from a cleanup that fails on top of a cancellation", async () => {
    await cancelAt(1, span("load", Task.never().finally(thrower(BUG))));
    expect(recorded()).toEqual(failed("thrown", "AggregateError", "Several failures: see errors"));
  });
});
