// Five steps in a block. The Err rows fail at the third.
import { err, ok, Result } from "tworail";
import { stepsOf } from "./steps.js";

const { step, refuse, stepLater, refuseLater } = stepsOf(ok, err);

const fnWith = (third) =>
  Result.fn(function* (n) {
    const a = yield* step(n);
    const b = yield* step(a);
    const c = yield* third(b);
    const d = yield* step(c);
    const e = yield* step(d);
    return ok(e);
  });

const genWith = (third) => (n) =>
  Result.gen(function* () {
    const a = yield* step(n);
    const b = yield* step(a);
    const c = yield* third(b);
    const d = yield* step(c);
    const e = yield* step(d);
    return ok(e);
  });

const asyncWith = (third) =>
  Result.fn(async function* (n) {
    const a = yield* await stepLater(n);
    const b = yield* await stepLater(a);
    const c = yield* await third(b);
    const d = yield* await stepLater(c);
    const e = yield* await stepLater(d);
    return ok(e);
  });

export const operationFor = ({ form, fails }) =>
  form === "async"
    ? asyncWith(fails ? refuseLater : stepLater)
    : (form === "fn" ? fnWith : genWith)(fails ? refuse : step);
