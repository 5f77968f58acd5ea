function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * Makes one figure of those from several processes: the lowest, because other work on the host only ever adds time.
 * Its spread, a fraction of its value, is the typical spread within a process, or how much more the median process
 * took if that is more.
 */
function combine(figures) {
  const values = figures.map(({ value }) => value);
  const value = Math.min(...values);
  const between = median(values) / value - 1 || 0;
  return { value, spread: Math.max(between, median(figures.map(({ spread = 0 }) => spread))) };
}

/** Combines several readings, each a record of figures, key by key. */
const combineEach = (readings) =>
  Object.fromEntries(
    Object.keys(readings[0]).map((key) => [key, combine(readings.map((reading) => reading[key]))]),
  );

/** Reads each library `repeat` times. They take turns, so that a drift in the machine's speed reaches them all. */
export function readInTurns(libraries, repeat, read) {
  const rounds = Array.from({ length: repeat }, () => libraries.map((library) => read(library)));
  return Object.fromEntries(
    libraries.map((library, index) => [library, combineEach(rounds.map((round) => round[index]))]),
  );
}
