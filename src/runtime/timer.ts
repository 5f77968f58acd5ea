/** `setTimeout` fires at once when given more than this. */
const LONGEST = 2 ** 31 - 1;

/** The one timer. It takes any length of time, and returns the function that stops it. */
export function startTimer(ms: number, fire: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const arm = (left: number): void => {
    timer =
      left > LONGEST ? setTimeout(() => arm(left - LONGEST), LONGEST) : setTimeout(fire, Math.max(left, 0));
  };
  if (ms < Infinity) arm(ms);
  return () => clearTimeout(timer);
}

/** A clock for lengths of time. Fake timers drive it, and taking them away can set it back. */
export const now = (): number => ((globalThis as Partial<typeof globalThis>).performance ?? Date).now();
