/** `setTimeout` fires at once when given more than this. */
const LONGEST = 2 ** 31 - 1;

/** The one timer. It takes any length of time, and returns the function that stops it. */
export function startTimer(ms: number, fire: () => void): () => void {
  let stopRest: (() => void) | undefined;
  if (ms === Infinity) return () => undefined;
  const timer =
    ms > LONGEST
      ? setTimeout(() => (stopRest = startTimer(ms - LONGEST, fire)), LONGEST)
      : setTimeout(fire, Math.max(ms, 0));
  return () => (stopRest ? stopRest() : clearTimeout(timer));
}

/** A clock for lengths of time. Fake timers drive it, and taking them away can set it back. */
export const now = (): number => ((globalThis as Partial<typeof globalThis>).performance ?? Date).now();
