import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll } from "vitest";
import type { Row } from "./clients.ts";
import { SCHEMA } from "./engine.ts";
import { Gates } from "./gates.ts";
import { openRelay } from "./relay.ts";

export const DATABASE_URL = process.env.DATABASE_URL ?? "";

export interface Address {
  url: string;
  schema: string;
  max: number;
}

/** Each call gets a schema and an application name of its own, because test files share the server. */
async function openServer() {
  const schema = `tworail_${randomUUID().replaceAll("-", "")}`;
  const options = `-c search_path=${schema}`;
  const observer = new pg.Client({ connectionString: DATABASE_URL, options });
  await observer.connect();
  await observer.query(`create schema ${schema}; ${SCHEMA}`);
  const outside = async (statement: string) => (await observer.query<Row>(statement)).rows;
  const backends = (condition: string) =>
    outside(`select pid from pg_stat_activity where application_name = '${schema}' and ${condition}`);

  const gates = new Gates();
  const relay = await openRelay(new URL(DATABASE_URL), gates);
  relay.url.search = `application_name=${schema}&options=${encodeURIComponent(options)}`;
  const source: Address = { url: relay.url.href, schema, max: 4 };
  return {
    source,
    gates,
    connections: source.max,
    outside,
    backends,
    isIdle: async () => (await backends("state like 'idle in transaction%'")).length === 0,
    async close() {
      relay.close();
      await outside(`drop schema ${schema} cascade`);
      await observer.end();
    },
  };
}

/** Opens the server for one suite. */
export function useServer() {
  let server: Awaited<ReturnType<typeof openServer>>;
  beforeAll(async () => {
    server = await openServer();
  });
  afterAll(() => server.close());
  return () => server;
}
