function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * Makes one figure of those from several processes. Its spread, a fraction of its value, is the typical spread
 * within a process, or half the range between the processes if that is more.
 */
function combine(figures) {
  const values = figures.map(({ value }) => value);
  const value = median(values);
  const between = (Math.max(...values) - Math.min(...values)) / 2 / value || 0;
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
