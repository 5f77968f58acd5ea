import { expect as jestExpect } from "@jest/globals";
import { defineConfig } from "eslint/config";
import type { Kysely } from "kysely";
import { ok, type Task } from "tworail";
import { type DbError, query, transaction } from "tworail/db";
import plugin from "tworail/eslint";
import { matchers } from "tworail/testing";
import { expect } from "vitest";
import { typeOf } from "../same.js";

expect.extend(matchers);
expect(ok(1)).toBeOk(1);
expect(ok(1)).not.toBeNone();
// @ts-expect-error -- a None holds nothing to compare
expect(ok(1)).toBeNone(1);

jestExpect.extend(matchers);
jestExpect(ok(1)).toBeOk(1);
// @ts-expect-error -- a None holds nothing to compare
jestExpect(ok(1)).toBeNone(1);

defineConfig(plugin.configs.recommended, { plugins: { tworail: plugin } });

declare const db: Kysely<{ users: { id: number } }>;
const ids = transaction(db, (tx) => query(() => tx.selectFrom("users").select("id").execute()));
typeOf(ids.map((rows) => rows.map(({ id }) => id))).is<Task<number[], DbError>>();
