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
