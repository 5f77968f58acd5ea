import { randomUUID } from "node:crypto";
import { mkdtemp, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { describe, expect, it, onTestFinished } from "vitest";
import { startChild } from "../node/child.ts";

const JOB = ["--import", "tsx", "examples/orders/main.ts"];
const { DATABASE_URL } = process.env;

/** A user's folder, which is also the job's temporary folder, with the job's file in it. */
async function setUp(content: string | Buffer = "", databaseUrl?: string) {
  const folder = await mkdtemp(join(tmpdir(), "tworail-test-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "mine.jsonl"), content);
  const env = { ...process.env, DATABASE_URL: databaseUrl, INIT_CWD: folder, TMPDIR: folder };
  return {
    folder,
    start: (args = ["mine.jsonl"], flags: string[] = []) =>
      startChild(process.execPath, [...flags, ...JOB, ...args], { env }),
    leftovers: async () => (await readdir(folder)).filter((name) => name.startsWith("tworail-")),
  };
}

const order = (id: string, ...skus: string[]) =>
  JSON.stringify({
    id,
    customerId: "C-1",
    placedOn: "2026-03-02",
    items: skus.map((sku) => ({ sku, quantity: 2 })),
  });

/** The summary's lines, stored, already stored and rejected. */
const countsOf = (stdout: string) =>
  [...stdout.matchAll(/^ {2}[\w ]+: +(\d+)/gm)].map(([, count]) => Number(count));

const MIXED = [
  order("A", "THÉ", "MUG"),
  "",
  order("A", "THÉ", "MUG"),
  order("A", "POT"),
  "[]",
  order("B", "POT"),
];

// PGlite takes seconds of processor time to start, which is a minute on a crowded machine.
describe("the orders job", { timeout: 300_000 }, () => {
  it("imports the bundled file, reports each error with its line and field, and leaves nothing behind", async () => {
    const { start, leftovers } = await setUp();
    const { code, stdout, stderr } = await start([]).ended;
    expect(code).toBe(0);
    expect(stdout).toMatchSnapshot();
    expect(stderr).toMatch(/^Pricing requests retried: \d+\n$/);
    expect(await leftovers()).toEqual([]);
  });

  it("reads a UTF-16 file from the user's folder, and accounts for every line that is not blank", async () => {
    const { start } = await setUp(Buffer.from(`\uFEFF${MIXED.join("\r\n")}`, "utf16le"));
    const { code, stdout } = await start().ended;
    expect(code).toBe(0);
    expect(stdout.match(/^line .*/gm)).toEqual([
      'line 4: id: expected a new id, got "A", which a different order has',
      "line 5: expected an object with id, customerId, placedOn and items, got a list of 0",
    ]);
    expect(countsOf(stdout)).toEqual([5, 2, 1, 2]);
  });

  it("shows the format for an empty file", async () => {
    const { code, stdout } = await (await setUp()).start().ended;
    expect([code, countsOf(stdout)]).toEqual([0, [0, 0, 0, 0]]);
    expect(stdout).toContain("Each line of the file is one order");
  });

  it.each([
    ["missing.jsonl", "no such file or directory"],
    [".", "expected a file, got a directory"],
  ])("exits 1 with one line for %s", async (file, reason) => {
    const { start, folder } = await setUp();
    const stderr = `Cannot read ${join(folder, file)}: ${reason}\n`;
    expect(await start([file]).ended).toEqual({ code: 1, stdout: "", stderr });
  });

  it("exits 1 with one line for a file that is one JSON array", async () => {
    const { start, folder } = await setUp(JSON.stringify([JSON.parse(order("A", "TEA"))], null, 2));
    const reason = "expected one order on each line, got one JSON array. Convert it with jq -c '.[]' FILE";
    const stderr = `Cannot read ${join(folder, "mine.jsonl")}: ${reason}\n`;
    expect(await start().ended).toEqual({ code: 1, stdout: "", stderr });
  });

  it("shows its usage when asked, and refuses a second file", async () => {
    const { start } = await setUp();
    const [help, two] = await Promise.all([start(["--help"]).ended, start(["a", "b"]).ended]);
    expect([help.code, two.code]).toEqual([0, 1]);
    expect(help.stdout).toMatch(/^Usage: .*\nEach line/);
    expect(two.stderr).toBe(`Expected one file, got 2 arguments.\n${help.stdout}`);
  });

  it.skipIf(process.platform === "win32")(
    "cleans up and exits 130 on Ctrl-C with requests in flight",
    async () => {
      const { start, leftovers } = await setUp(MIXED.join("\n"));
      const { child, printed, ended } = start(undefined, ["--import", "./test/examples/stall.js"]);
      await printed("request in flight", "stderr");
      expect(await leftovers()).toHaveLength(1);
      child.kill("SIGINT");
      const { code, stdout } = await ended;
      expect([code, countsOf(stdout)]).toEqual([130, [0, 0, 0, 0]]);
      expect(stdout).toMatch(/^Stopped early/);
      expect(await leftovers()).toEqual([]);
    },
  );
});

describe.skipIf(!DATABASE_URL)("the orders job on PostgreSQL", () => {
  /** Gives the job a schema of its own, since other tests share the server. */
  async function setUpPostgres(lines: string[]) {
    const schema = `orders_${randomUUID().replaceAll("-", "")}`;
    const url = new URL(String(DATABASE_URL));
    url.searchParams.set("options", `-c search_path=${schema}`);
    url.searchParams.set("application_name", schema);
    const client = new pg.Client(url.href);
    await client.connect();
    await client.query(`create schema ${schema}`);
    onTestFinished(async () => {
      await client.query(`drop schema ${schema} cascade`);
      await client.end();
    });
    const rows = async (text: string) => (await client.query({ text, rowMode: "array" })).rows;
    return { rows, ...(await setUp(lines.join("\n"), url.href)) };
  }

  const ORDERS = `select id, string_agg(sku, ' ' order by position), cents = sum(quantity * unit_cents)
    from imported_orders left join imported_order_items on order_id = id group by id order by id`;
  const MANY = ["[]", ...Array.from({ length: 700 }, (_, index) => order(`A-${index}`, "TEA", "MUG"))];

  it("stores each order with its items, and changes nothing on a second run", async () => {
    const { start, rows } = await setUpPostgres(MIXED);
    for (const counts of [
      [5, 2, 1, 2],
      [5, 0, 3, 2],
    ]) {
      const { code, stdout } = await start().ended;
      expect([code, countsOf(stdout)]).toEqual([0, counts]);
      expect(await rows(ORDERS)).toEqual([
        ["A", "THÉ MUG", true],
        ["B", "POT", true],
      ]);
    }
  });

  it("stores no part of an order whose items the database refuses, and stops", async () => {
    const { start, rows } = await setUpPostgres(MIXED);
    await start().ended;
    await rows("truncate imported_orders cascade");
    await rows("alter table imported_order_items add constraint no_pots check (sku <> 'POT')");
    const { code, stdout, stderr } = await start().ended;
    expect([code, countsOf(stdout)]).toEqual([1, [4, 1, 1, 2]]);
    expect(stderr).toMatch(/^Database error: .*"no_pots"\n$/m);
    expect(await rows(ORDERS)).toEqual([["A", "THÉ MUG", true]]);
  });

  it("counts exactly what was committed before Ctrl-C, and stores the rest on a second run", async () => {
    const { start, rows } = await setUpPostgres(MANY);
    const { child, printed, ended } = start();
    await printed("line 1:");
    child.kill("SIGINT");
    const { code, stdout } = await ended;
    const stored = await rows(ORDERS);
    expect([code, countsOf(stdout)]).toEqual([130, [stored.length + 1, stored.length, 0, 1]]);
    expect(countsOf((await start().ended).stdout)).toEqual([701, 700 - stored.length, stored.length, 1]);
  });

  it("prices the orders behind a slow one meanwhile, and still stores them in the file's order", async () => {
    const { start, rows } = await setUpPostgres([order("slow", "POT"), ...MANY, order("slow", "TEA")]);
    const { code, stdout } = await start(undefined, ["--import", "./test/examples/slow-order.js"]).ended;
    expect([code, countsOf(stdout)]).toEqual([0, [703, 701, 0, 2]]);
    expect(await rows("select sku from imported_order_items where order_id = 'slow'")).toEqual([["POT"]]);
  });

  it("stops with one line when its connection is killed", async () => {
    const { start, rows } = await setUpPostgres(MANY);
    const { printed, ended } = start();
    await printed("line 1:");
    await rows(`select pg_terminate_backend(pid) from pg_stat_activity
      where application_name = current_setting('application_name') and pid <> pg_backend_pid()`);
    const { code, stdout, stderr } = await ended;
    expect(code).toBe(1);
    expect(stdout).toContain("Stopped early");
    expect(stderr).toMatch(/^(Pricing.*\n)?Database error: .*\n$/);
  });

  it("exits 1 with one line when the database does not exist", async () => {
    const url = Object.assign(new URL(String(DATABASE_URL)), { pathname: "/no_such_database" });
    const stderr = 'Database error: database "no_such_database" does not exist\n';
    expect(await (await setUp("", url.href)).start().ended).toEqual({ code: 1, stdout: "", stderr });
  });
});
