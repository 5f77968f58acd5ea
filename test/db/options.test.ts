import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/node-postgres";
import { MySqlDatabase, MySqlDialect } from "drizzle-orm/mysql-core";
import { PlanetscaleSession } from "drizzle-orm/planetscale-serverless/session";
import knex from "knex";
import pg from "pg";
import postgres from "postgres";
import { Sequelize } from "sequelize";
import { ok } from "tworail";
import { type Database, multi, transaction } from "tworail/db";
import { DataSource } from "typeorm";
import { describe, expect, it, vi } from "vitest";
import { standIn } from "./support/stand-in.ts";

// No Task here is run, so none of these connects.
const pool = new pg.Pool();
const typeorm = new DataSource({ type: "postgres" });
const dialect = new MySqlDialect();
const planetscale = new MySqlDatabase(
  dialect,
  new PlanetscaleSession({}, dialect, undefined, undefined),
  undefined,
  "planetscale",
);
const serializable = { isolationLevel: "serializable" };

const building = (db: Database, options: unknown) => () => transaction(db, () => ok(), options as never);

describe("options that would be dropped are refused when the Task is built", () => {
  it.each<[string, Database, unknown, string]>([
    ["TypeORM", typeorm, "SERIALIZABLE", "dataSource.transaction(options, callback)"],
    ["TypeORM's manager", typeorm.manager, "SERIALIZABLE", "no options with TypeORM"],
    [
      "Sequelize",
      new Sequelize({ dialect: "postgres" }),
      serializable,
      "sequelize.transaction(options, callback)",
    ],
    // The constructor would start a database.
    ["PGlite", Object.create(PGlite.prototype) as PGlite, serializable, 'Send "set transaction …"'],
    ["postgres.js", postgres(), serializable, 'Write "isolation level serializable".'],
    ["Drizzle", drizzle(pool), "serializable", 'expected an object of options, got "serializable".'],
    ["Drizzle on PlanetScale", planetscale, serializable, "no options with this Drizzle driver"],
    ["Knex", knex({ client: "pg" }), "serializable", "Write { isolationLevel }."],
  ])("by %s", (_, db, options, message) => {
    expect(building(db, options)).toThrow(TypeError);
    expect(building(db, options)).toThrow(message);
    expect(building(db, undefined)).not.toThrow();
  });

  it.each([
    ["serializable", 'expected an object of options, got "serializable".'],
    [null, "expected an object of options, got null."],
    [{ isolation: "serializable" }, 'got "isolation". Use isolationLevel, accessMode or deferrable.'],
    [
      { isolationLevel: "snapshot" },
      'expected a known isolationLevel, got "snapshot". Use one of "read uncommitted"',
    ],
    [{ accessMode: true }, 'expected a known accessMode, got true. Use one of "read only", "read write".'],
    [{ deferrable: "true" }, 'expected a known deferrable, got "true". Use one of true, false.'],
  ])("by a pg.Pool: %o", (options, message) => {
    expect(building(pool, options)).toThrow(message);
  });

  it("by multi, which can still be given to map", () => {
    // @ts-expect-error -- it takes none
    expect(() => multi(pool, serializable)).toThrow("multi: expected no options, got an object.");
    expect([standIn().db].map(multi)).toHaveLength(1);
  });
});

it("options reach a method that gives them a default", async () => {
  const seen = vi.fn();
  const db = {
    async transaction(callback: (tx: string) => Promise<unknown>, options: object = {}) {
      seen(options);
      await callback("tx");
    },
  };
  await transaction(db, () => ok(), serializable).run();
  expect(seen).toHaveBeenCalledExactlyOnceWith(serializable);
});

it("a pg.Client is refused with advice", () => {
  expect(building(new pg.Client() as never, undefined)).toThrow("Pass the pool, not one of its clients.");
});
