/** Counts in shared memory without ever yielding, so only the end of its thread stops it. */
export default function spin(counter) {
  for (;;) Atomics.add(counter, 0, 1n);
}
