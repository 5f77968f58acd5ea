// The same steps with early returns, on Results made by any `ok` and `err`.
import { stepsOf } from "./steps.js";

export function handWritten(ok, err) {
  const { step, refuse, stepLater, refuseLater } = stepsOf(ok, err);

  const syncWith = (third) => (n) => {
    const a = step(n);
    if (!a.ok) return a;
    const b = step(a.value);
    if (!b.ok) return b;
    const c = third(b.value);
    if (!c.ok) return c;
    const d = step(c.value);
    if (!d.ok) return d;
    const e = step(d.value);
    return e.ok ? ok(e.value) : e;
  };

  const asyncWith = (third) => async (n) => {
    const a = await stepLater(n);
    if (!a.ok) return a;
    const b = await stepLater(a.value);
    if (!b.ok) return b;
    const c = await third(b.value);
    if (!c.ok) return c;
    const d = await stepLater(c.value);
    if (!d.ok) return d;
    const e = await stepLater(d.value);
    return e.ok ? ok(e.value) : e;
  };

  return ({ form, fails }) =>
    form === "async" ? asyncWith(fails ? refuseLater : stepLater) : syncWith(fails ? refuse : step);
}
