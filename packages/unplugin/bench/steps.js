// The application code that every variant calls.

export const next = (n) => (n * 31 + 7) & 0xffff;

/** No input is negative, which the optimiser cannot know: each step keeps its test. */
export function stepsOf(ok, err) {
  const step = (n) => (n < 0 ? err(n) : ok(next(n)));
  const refuse = (n) => (n < 0 ? ok(n) : err(n));
  return { step, refuse, stepLater: async (n) => step(n), refuseLater: async (n) => refuse(n) };
}
