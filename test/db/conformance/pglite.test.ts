import { afterAll, beforeAll, describe } from "vitest";
import { onPglite, openPglite } from "../support/pglite.ts";
import { testCancellation } from "./cancellation.ts";
import { testNesting } from "./nesting.ts";
import { testOutcomes } from "./outcomes.ts";
import { subjectOf } from "./subject.ts";

let engine: Awaited<ReturnType<typeof openPglite>>;
beforeAll(async () => {
  engine = await openPglite();
});
afterAll(() => engine.close());

describe.each(onPglite)("$name on PGlite", (library) => {
  const subject = subjectOf(library, () => engine);
  testOutcomes(subject);
  testCancellation(subject);
  testNesting(subject);
});
