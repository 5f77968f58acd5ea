// pg has no transaction method, so this file is one.
import { fieldOf } from "./field.js";
import { hasMethod, misuse, nameOf } from "./misuse.js";

interface Client {
  query(statement: string): Promise<{ command: string }>;
  on(event: "error", listener: (cause: unknown) => void): unknown;
  off(event: "error", listener: (cause: unknown) => void): unknown;
  release(destroy: boolean): void;
}

interface Pool {
  connect(): Promise<Client>;
}

type Callback = (client: Client) => Promise<void>;

/** A single `pg.Client` has `connect` too, but counts no connections. */
export const isPool = (db: unknown): db is Pool =>
  hasMethod(db, "connect") && typeof fieldOf(db, "totalCount") === "number";

const ISOLATION_LEVELS = ["read uncommitted", "read committed", "repeatable read", "serializable"];
const ACCESS_MODES = ["read only", "read write"];

/** Only known words reach the statement, because BEGIN takes no parameters. */
function modeOf(where: string, name: string, value: unknown): string {
  const oneOf = (allowed: readonly unknown[]): string => {
    if (allowed.includes(value)) return String(value);
    const choices = allowed.map(nameOf).join(", ");
    throw misuse(where, `a known ${name}`, nameOf(value), `Use one of ${choices}.`);
  };
  if (name === "isolationLevel") return `isolation level ${oneOf(ISOLATION_LEVELS)}`;
  if (name === "accessMode") return oneOf(ACCESS_MODES);
  if (name === "deferrable") return oneOf([true, false]) === "true" ? "deferrable" : "not deferrable";
  throw misuse(
    where,
    "an option of a pg.Pool",
    nameOf(name),
    "Use isolationLevel, accessMode or deferrable.",
  );
}

function beginStatement(where: string, options: unknown = {}): string {
  if (typeof options !== "object" || options === null)
    throw misuse(where, "an object of options", nameOf(options), "Write { isolationLevel }.");
  const modes = Object.entries(options)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => modeOf(where, name, value));
  return ["begin", ...modes].join(" ");
}

async function commit(client: Client): Promise<void> {
  const { command } = await client.query("commit");
  if (command !== "ROLLBACK") return;
  // The code is the one that the server gives any other statement in that state.
  throw Object.assign(new Error("A statement had failed, so the server rolled the transaction back."), {
    code: "25P02",
  });
}

async function transact(pool: Pool, begin: string, callback: Callback): Promise<void> {
  const client = await pool.connect();
  // The pool does not listen to a client that it has lent, and an error event that nobody hears ends the process.
  let lost: unknown;
  const onError = (cause: unknown): void => void (lost ??= cause);
  client.on("error", onError);
  let mayBeOpen = false;
  try {
    await client.query(begin);
    await callback(client);
    await commit(client);
  } catch (cause) {
    // Why the connection was lost says more than pg's "not queryable".
    const failure = lost ?? cause;
    await client.query("rollback").catch(() => (mayBeOpen = true));
    throw failure;
  } finally {
    client.off("error", onError);
    client.release(mayBeOpen);
  }
}

/** Checks the options now, and gives a function that runs one transaction on a client of the pool. */
export function beginOnPool(
  where: string,
  pool: Pool,
  options: unknown,
): (callback: Callback) => Promise<void> {
  const begin = beginStatement(where, options);
  return (callback) => transact(pool, begin, callback);
}
