import { Task } from "tworail";
import { transaction } from "tworail/db";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import type { Client, Library, Row } from "./clients.ts";
import { deferred, type Gates } from "./gates.ts";

export const SCHEMA = `
  create table items (id int primary key, batch int);
  create table notes (item int references items deferrable initially deferred);
`;

/** A database that holds the schema. Libraries are opened on its `source`. */
export interface Engine<Source = unknown> {
  source: Source;
  gates: Gates;
  /** How many transactions a library can have open on it. */
  connections: number;
  /** Sends SQL past the library under test. */
  outside: (statement: string) => Promise<Row[]>;
  isIdle: () => Promise<boolean>;
  close: () => Promise<unknown>;
}

export const savedIds = async (engine: Engine) =>
  (await engine.outside("select id from items order by id")).map((row) => row.id);

/** Ends only if the library can still open as many transactions at once as it has connections. */
async function useEveryConnection({ connections }: Engine, { db }: Client) {
  const everyone = deferred();
  let inside = 0;
  const meet = transaction(db, () => {
    if (++inside === connections) everyone.resolve();
    return Task.try(() => everyone.promise);
  });
  const all = Task.all(Array.from({ length: connections }, () => meet));
  (await all.abandonable().timeout(30_000).run()).unwrap();
}

/** Opens a library for one suite. After each test, no transaction may be open and no connection lost. */
export function useLibrary<Source>(library: Library<Source>, engine: () => Engine<Source>) {
  let client: Client;
  beforeAll(async () => {
    client = await library.open(engine().source);
  });
  afterAll(() => client.close?.());
  afterEach(async () => {
    expect(await engine().isIdle()).toBe(true);
    await useEveryConnection(engine(), client);
    await engine().outside("delete from notes; delete from items");
  });
  return () => client;
}
