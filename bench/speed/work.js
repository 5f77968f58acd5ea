// The application code that every library calls, so that only the libraries differ.

export const next = (n) => (n * 31 + 7) & 0xffff;

/** True of no input, which the optimiser cannot know: each step keeps its test. */
export const isBad = (n) => n < 0;

/** True of one input in 97, so that a hot path has seen both branches. */
export const isRare = (n) => n % 97 === 0;

/** Makes a step that reaches a library's constructors through a closure, as code that is given them does. */
export const closureStep = (ok, err) => (n) => (isRare(n) ? err(n) : ok(next(n)));

export const load = (n) => Promise.resolve(next(n));
export const loadUnlessAborted = (n, signal) => (signal.aborted ? Promise.reject(signal.reason) : load(n));

const OFFLINE = new Error("Offline");
export const loadOffline = () => Promise.reject(OFFLINE);
export const toFailure = () => "Failed";

export const CONCURRENCY = 16;
export const TIME_LIMIT = 60_000;

class Account {
  constructor(id) {
    this.id = id;
  }
}

const SHAPES = [
  { wrap: (n) => n, unwrap: (n) => n },
  { wrap: (n) => n + 0.5, unwrap: (n) => Math.floor(n) },
  { wrap: (n) => String.fromCharCode(n), unwrap: (text) => text.charCodeAt(0) },
  { wrap: (n) => [n], unwrap: (list) => list[0] },
  { wrap: (n) => ["id", n], unwrap: (pair) => pair[1] },
  { wrap: (n) => new Account(n), unwrap: (account) => account.id },
  { wrap: (n) => ({ id: n }), unwrap: (user) => user.id },
  { wrap: (n) => ({ sku: "a", count: n }), unwrap: (line) => line.count },
  { wrap: (n) => ({ x: n, y: 0, z: 0 }), unwrap: (point) => point.x },
  { wrap: (n) => ({ page: { number: n } }), unwrap: (query) => query.page.number },
  { wrap: (n) => ({ _tag: "Paid", cents: n }), unwrap: (event) => event.cents },
  { wrap: (n) => ({ rows: [n], more: false }), unwrap: (reply) => reply.rows[0] },
];

/** Builds an operation for each shape of payload, and gives one that lets its input choose among them. */
export function forEachShape(build) {
  const operations = SHAPES.map(build);
  return (n) => operations[(n >> 2) % operations.length](n);
}

/** True of one input in four, whatever its shape. */
export const isUnlucky = (n) => n % 4 === 0;
