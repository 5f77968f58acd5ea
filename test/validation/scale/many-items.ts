import { err, ok, Result, Validation } from "tworail";
import { expect, it } from "vitest";

export function itTakesItems(count: number) {
  const items = Array.from({ length: count }, (_, index) => index);

  it(`Result.traverse takes ${count} items, to the end or to a last Err`, () => {
    const values = Result.traverse(items, (n) => ok(n * 2)).unwrap();
    expect(values).toHaveLength(count);
    expect(values.every((value, index) => value === index * 2)).toBe(true);
    expect(Result.traverse(items, (n) => (n < count - 1 ? ok(n) : err(n)))).toStrictEqual(err(count - 1));
  });

  it(`Validation.traverse takes ${count} items, good or bad, and nests their issues`, () => {
    expect(Validation.traverse(items, ok).unwrap()).toHaveLength(count);

    const failed = Validation.all({ rows: Validation.traverse(items, err) }).unwrapErr();
    expect(failed.issues).toHaveLength(count);
    expect(failed.issues.every(({ path, error }, index) => path[1] === index && error === index)).toBe(true);
  });
}
