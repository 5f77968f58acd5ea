// The manual's adapters, word for word, which a test checks.
import type { Knex } from "knex";
import type { Sequelize, Transaction, TransactionOptions } from "sequelize";
import type { DataSource, EntityManager } from "typeorm";

export const fromKnex = (knex: Knex) => ({
  transaction: (callback: (tx: Knex.Transaction) => Promise<unknown>, options?: Knex.TransactionConfig) =>
    knex.transaction(callback, options),
});

type Level = "READ UNCOMMITTED" | "READ COMMITTED" | "REPEATABLE READ" | "SERIALIZABLE";

export const fromTypeOrm = (source: DataSource) => ({
  transaction: (callback: (tx: EntityManager) => Promise<unknown>, level?: Level) =>
    level ? source.transaction(level, callback) : source.transaction(callback),
});

export const fromSequelize = (sequelize: Sequelize) => ({
  transaction: (callback: (tx: Transaction) => Promise<unknown>, options: TransactionOptions = {}) =>
    sequelize.transaction(options, callback),
});
