import { DbError, maybeOne, multi, query, StepFailed, TooManyRows, transaction } from "tworail/db";
import plugin from "tworail/eslint";
import { runMain } from "tworail/node";
import { injectFaults, matchers } from "tworail/testing";
import { find } from "./values.js";

export interface Tx {
  select(): Promise<{ id: string }[]>;
}
declare const db: {
  transaction<T>(callback: (tx: Tx) => Promise<T>, options?: { readOnly: boolean }): Promise<T>;
};

export const rows = transaction(db, (tx) => query(() => tx.select()), { readOnly: true });
export const row = transaction(db, (tx) => maybeOne(() => tx.select()));
export const steps = multi(db)
  .step("rows", (tx) =>
    query(
      () => tx.select(),
      () => "Locked" as const,
    ),
  )
  .step("user", (_tx, done) => find(String(done.rows.length)));
export const committed = steps.commit();
export const failures = [
  new DbError({ cause: 1 }),
  new TooManyRows({ count: 2 }),
  new StepFailed({ step: "rows", error: 1, done: {} }).toJSON(),
] as const;

export const main = () => runMain(committed, { dumpOn: "SIGUSR2" });
export const faults = () =>
  injectFaults(() => ({ task: committed, check: (exit) => exit.kind }), { limit: 50 });
export const allMatchers = { ...matchers };
export const okMatcher = matchers.toBeOk;
export const lint = {
  plugin,
  config: [plugin.configs.recommended, plugin.configs.strict],
  rules: plugin.rules,
};
