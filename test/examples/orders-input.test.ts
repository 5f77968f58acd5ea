import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { decode, LONGEST_LINE, openLines, splitLines } from "../../examples/orders/lines.ts";
import { FORMAT, parseOrder } from "../../examples/orders/order.ts";

async function linesOf(bytes: Buffer, chunkSize = 65_536) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const lines = [];
  for await (const line of splitLines(decode(Readable.from(chunks)))) lines.push(line);
  return lines;
}

const ORDER = { id: "A-1", customerId: "C-1", placedOn: "2026-03-02", items: [{ sku: "THÉ", quantity: 1 }] };
const lineWith = (fields: object) => JSON.stringify({ ...ORDER, ...fields });
const errorsOf = (text: string) =>
  parseOrder({ number: 1, text })
    .unwrapErr()
    .issues.map(({ path, error }) => `${path.join(".")}: ${error}`);

describe("reading lines", () => {
  it("gives the same lines for every encoding, line ending and size of chunk", async () => {
    const encoders = [
      (text: string) => Buffer.from(text),
      (text: string) => Buffer.from(`\uFEFF${text}`),
      (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le"),
      (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    ];
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom("", " \t", "a", "thé 🍵", "a\u2028b")),
        fc.constantFrom(...encoders),
        fc.constantFrom("\n", "\r\n", "\r"),
        fc.integer({ min: 1, max: 9 }),
        async (texts, encode, ending, chunkSize) => {
          const lines = await linesOf(encode(texts.join(ending)), chunkSize);
          expect(lines.map(({ number, text }) => [number, text.trim()])).toEqual(
            texts.map((text, index) => [index + 1, text.trim()]).filter(([, text]) => text),
          );
        },
      ),
    );
  });

  it("keeps only a part of an overlong line, rejects it, and goes on with the next", async () => {
    const [long, next] = await linesOf(Buffer.from(`x${" ".repeat(30 * LONGEST_LINE)}\nnext`));
    expect(long?.text.length).toBeLessThan(2 * LONGEST_LINE);
    expect(errorsOf(long?.text ?? "")).toEqual([
      ": expected one order of at most 100000 characters, got a longer line",
    ]);
    expect(next).toEqual({ number: 2, text: "next" });
  });

  it.each([
    ["Latin-1", Buffer.from(lineWith({}), "latin1")],
    ["UTF-16 without a byte-order mark", Buffer.from(lineWith({}), "utf16le")],
    ["a character that is cut off", Buffer.from([0xc3])],
  ])("names the encoding as the fault of %s", async (_, bytes) => {
    const lines = await linesOf(bytes);
    expect(lines.flatMap(({ text }) => errorsOf(text))).toEqual([
      expect.stringContaining("Save the file as UTF-8"),
    ]);
  });
});

describe("opening a file", () => {
  async function read(content: string | Buffer) {
    const folder = await mkdtemp(join(tmpdir(), "tworail-test-"));
    onTestFinished(() => rm(folder, { recursive: true }));
    await writeFile(join(folder, "orders.json"), content);
    return openLines(join(folder, "orders.json"))
      .andThen((lines) => lines.map(({ text }) => text).toArray())
      .run();
  }
  const line = lineWith({});

  it.each([
    ["on one line", `[${line},${line}]\n`],
    ["on one overlong line", JSON.stringify(Array(5_000).fill(ORDER))],
    ["with an order on each line", `[${line},\r\n${line}]`],
    ["that is indented, after a blank line", `\n${JSON.stringify([ORDER], null, 2)}`],
    ["in UTF-16", Buffer.from(`\uFEFF[\n${line}\n]`, "utf16le")],
    ["that is empty", "[]"],
  ])("refuses one JSON array %s", async (_, content) => {
    expect((await read(content)).unwrapErr().message).toContain("got one JSON array");
  });

  it.each([
    [[]],
    [[line]],
    [[line, "a", "b"]],
    [[`[${line}]`, line]],
    [["[Orders of March", line]],
    [[line, "["]],
  ])("gives every line of any other file: case %#", async (lines) => {
    expect((await read(lines.join("\n"))).unwrap()).toEqual(lines);
  });
});

describe("validating an order", () => {
  it("accepts the example that the job prints", () => {
    expect(parseOrder({ number: 1, text: FORMAT.split("\n")[1] ?? "" }).ok).toBe(true);
  });

  it("drops other fields and the spaces around a code", () => {
    expect(parseOrder({ number: 1, text: lineWith({ id: " A-1 ", note: "\0" }) }).unwrap()).toEqual(ORDER);
  });

  it("reads an accent the same whether it is composed or not", () => {
    expect(parseOrder({ number: 1, text: lineWith({}).normalize("NFD") }).unwrap()).toEqual(ORDER);
  });

  it.each([
    ["2", 2],
    [" 02 ", 2],
    ["10000", 10_000],
  ])("reads the quantity %j as %i", (written, quantity) => {
    const text = lineWith({ items: [{ sku: "A", quantity: written }] });
    expect(parseOrder({ number: 1, text }).unwrap().items).toEqual([{ sku: "A", quantity }]);
  });

  it.each(["2026/03/02", "2026/3/2", "2026.03.02", " 2026-3-02 "])("reads %j as 2 March", (placedOn) => {
    expect(parseOrder({ number: 1, text: lineWith({ placedOn }) }).unwrap()).toEqual(ORDER);
  });

  const CODE = "expected text of 1 to 64 printable characters, got";
  const DATE = "placedOn: expected a date as YYYY-MM-DD, got";
  const QUANTITY = "items.0.quantity: expected a whole number from 1 to 10000, got";
  const OBJECT = ": expected an object with id, customerId, placedOn and items, got";

  it.each([
    ["id,sku", ': expected one complete JSON object, got "id,sku"'],
    ["null", `${OBJECT} null`],
    ["[".repeat(40_000) + "]".repeat(40_000), `${OBJECT} a list of 1`],
    [lineWith({ id: 7 }), `id: ${CODE} 7`],
    [lineWith({ id: "a\0" }), `id: ${CODE} "a\\u0000"`],
    [lineWith({ id: "\ud800" }), `id: ${CODE} "\\ud800"`],
    [lineWith({ id: "x".repeat(65) }), `id: ${CODE} "${"x".repeat(49)}…`],
    [lineWith({ placedOn: "2026-02-30" }), `${DATE} "2026-02-30"`],
    [lineWith({ placedOn: "0000-01-01" }), `${DATE} "0000-01-01"`],
    [lineWith({ placedOn: "0000" }), `${DATE} "0000"`],
    ...["2026/02/29", "2026/13/02", "02/03/2026", "26/03/02", 20260302].map((placedOn) => [
      lineWith({ placedOn }),
      `${DATE} ${JSON.stringify(placedOn)}`,
    ]),
    ...["", "0", "10001", "1.000", "1,000", "1e3", "0x2", "two", 1.5, true, null].map((quantity) => [
      lineWith({ items: [{ sku: "A", quantity }] }),
      `${QUANTITY} ${JSON.stringify(quantity)}`,
    ]),
    [lineWith({ items: [{ sku: "A", quantity: [2] }] }), `${QUANTITY} a list of 1`],
    [lineWith({ items: "" }), 'items: expected a list of at least one item, got ""'],
    [lineWith({ items: [7] }), "items.0: expected an object with sku and quantity, got 7"],
    [lineWith({ items: [{ sku: "A" }] }), `${QUANTITY} nothing`],
    [lineWith({}).replace(":1}", ":1e30}"), `${QUANTITY} 1e+30`],
    [lineWith({}).replace(":1}", ":1e999}"), `${QUANTITY} Infinity`],
  ])("says once what it expected and what it got: case %#", (text, error) => {
    expect(errorsOf(text)).toEqual([error]);
  });

  it("reports every missing field", () => {
    expect(errorsOf("{}").map((error) => error.split(":")[0])).toEqual(Object.keys(ORDER));
  });
});
