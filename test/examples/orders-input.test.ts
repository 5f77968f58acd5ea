import { Readable } from "node:stream";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decode, inBatches, LONGEST_LINE, splitLines } from "../../examples/orders/lines.ts";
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

  it("gives a batch before the source has ended, and the rest at its end", async () => {
    const source = new Readable({ objectMode: true, read: () => undefined });
    for (const item of [1, 2, 3]) source.push(item);
    const batches = inBatches(source, 2);
    expect((await batches.next()).value).toEqual([1, 2]);
    source.push(null);
    expect((await batches.next()).value).toEqual([3]);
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
