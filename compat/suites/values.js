import { assert } from "chai";
import {
  err,
  matchTag,
  none,
  ok,
  Option,
  requireHead,
  Result,
  some,
  TaggedError,
  Thrown,
  UnwrapError,
  Validation,
} from "tworail";
import { assertErr, assertOk } from "./helpers.js";

class NotFound extends TaggedError("NotFound") {}
class BadRow extends TaggedError("BadRow") {}

export default {
  "own enumerable fields are the flag and the payload"() {
    assert.deepEqual([ok(1), err("bad"), some(1), none()].map(Object.keys), [
      ["ok", "value"],
      ["ok", "error"],
      ["some", "value"],
      ["some"],
    ]);
  },

  "String shows the variant and its payload"() {
    assert.deepEqual([ok(1), err("bad"), some(1), none()].map(String), [
      "Ok(1)",
      'Err("bad")',
      "Some(1)",
      "None",
    ]);
  },

  "a chain goes on until its first Err, and can recover"() {
    const failed = ok(2)
      .map((n) => n * 2)
      .andThen((n) => err(`too big: ${n}`))
      .map(() => assert.fail("ran after an Err"));
    assertErr(failed, "too big: 4");
    assertOk(failed.orElse(ok), "too big: 4");
    assertErr(Option.fromNullable(null).okOr("missing"), "missing");
  },

  async "payloads keep their identity, and no value is thenable"() {
    for (const payload of [undefined, null, NaN, [1], () => 1, Promise.resolve(1), err("inner")]) {
      const result = await ok(payload).map((value) => value);
      assert.isTrue(Object.is(result.value, payload));
    }
  },

  "unwrap throws an UnwrapError whose cause is the error"() {
    const { cause } = Result.try(() => err("bad").unwrap()).error;
    assert.instanceOf(cause, UnwrapError);
    assert.include(cause.message, '"bad"');
    assert.strictEqual(cause.cause, "bad");
  },

  "a Thrown keeps its cause out of JSON"() {
    const result = Result.try(() => JSON.parse("{secret"));
    assert.instanceOf(result.error, Thrown);
    assert.instanceOf(result.error.cause, SyntaxError);
    assert.strictEqual(JSON.stringify(result), '{"ok":false,"error":{"_tag":"Thrown","message":"Thrown"}}');
  },

  "a TaggedError is an Error with a tag, a name, a stack and a cause"() {
    const error = new NotFound({ id: "7", cause: "gone" });
    assert.instanceOf(error, Error);
    assert.deepEqual([error._tag, error.name, error.id, error.cause], ["NotFound", "NotFound", "7", "gone"]);
    assert.isNotEmpty(error.stack);
    assert.deepEqual([error, error.toJSON(), new BadRow()].map(NotFound.is), [true, false, false]);
    assert.strictEqual(matchTag(error, { NotFound: ({ id }) => id, _: () => "other" }), "7");
  },

  "fields called line, column and sourceURL survive, though JavaScriptCore uses those names"() {
    const fields = { line: 7, column: 3, sourceURL: "orders.csv" };
    const error = new BadRow(fields);
    // JavaScriptCore writes its own position when the stack is first read.
    assert.isString(error.stack);
    assert.deepEqual([error.line, error.column, error.sourceURL], [7, 3, "orders.csv"]);
    assert.deepEqual(JSON.parse(JSON.stringify(error)), { _tag: "BadRow", message: "BadRow", ...fields });
  },

  "the plain form of a TaggedError holds nothing that the engine adds"() {
    const error = new NotFound({ id: "7", cause: new Error("secret") });
    assert.isString(error.stack);
    assert.deepEqual(error.toJSON(), { _tag: "NotFound", message: "NotFound", id: "7" });
  },

  "the plain form survives JSON and structuredClone"() {
    const plain = err(new NotFound({ id: "7" })).toJSON();
    for (const copy of [JSON.parse(JSON.stringify(plain)), structuredClone(plain)]) {
      assertErr(Result.from(copy), { _tag: "NotFound", message: "NotFound", id: "7" });
    }
    assertOk(Result.from(JSON.parse(JSON.stringify(ok()))), undefined);
    assert.isTrue(Option.from(structuredClone(none().toJSON())).isNone());
  },

  "a Response is not taken for a Result"() {
    assert.throws(() => Result.from(new Response("body")), TypeError, "Result.from");
  },

  "collections keep their shape, and __proto__ stays an ordinary key"() {
    assertOk(Result.all(new Set([ok(1), ok(2)])), [1, 2]);
    const record = Result.all({ ["__proto__"]: ok(1), b: ok(2) }).unwrap();
    assert.strictEqual(JSON.stringify(record), '{"__proto__":1,"b":2}');
  },

  "validation gathers every error under its path"() {
    const items = Validation.traverse(["a", ""], (sku) => requireHead(sku, "empty"));
    const { error } = Validation.all({ email: err("no @"), items });
    assert.deepEqual({ ...Validation.byPath(error) }, { email: ["no @"], "items.1": ["empty"] });
  },

  "equality is structural"() {
    const make = (time) => ok({ at: new Date(time), list: [NaN, some(1)] });
    assert.isTrue(Result.equals(make(1), make(1)));
    assert.isFalse(Result.equals(make(1), make(2)));
  },
};
