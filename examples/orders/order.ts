import { type Invalid, Result, Validation, err } from "tworail";
import { z } from "zod";
import { type Line, LONGEST_LINE } from "./lines.ts";

export const FORMAT = `Each line of the file is one order, such as
{"id":"A-1001","customerId":"C-204","placedOn":"2026-03-02","items":[{"sku":"TEA-250","quantity":2}]}`;

function shown(value: unknown): string {
  if (value === undefined) return "nothing";
  if (typeof value === "number") return String(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "object" && value) return "an object";
  const text = JSON.stringify(value);
  return text.length > 50 ? `${text.slice(0, 50)}…` : text;
}

/** Zod options that give a field one message, whatever is wrong with it. */
const expected = (what: string) => ({
  error: ({ input }: { input?: unknown }) => `expected ${what}, got ${shown(input)}`,
});

const Code = z
  .string(expected("text of 1 to 64 printable characters"))
  .trim()
  .normalize()
  .regex(/^[^\p{Cc}\p{Cf}\p{Cs}]{1,64}$/u);

// Text holds digits alone, because "1.000" is one in some countries and a thousand in others.
const isQuantity = (n: unknown) =>
  (typeof n === "number" || typeof n === "string") && /^ *0*([1-9]\d{0,3}|10000) *$/.test(String(n));
const Quantity = z.custom(isQuantity, expected("a whole number from 1 to 10000")).transform(Number);

// The year comes first, because 05/03/2026 is in March or in May. PostgreSQL has no year 0.
function toIsoDate(text: unknown): string {
  const parts = typeof text === "string" ? /^ *(?!0000)(\d{4})[-/.](\d\d?)[-/.](\d\d?) *$/.exec(text) : null;
  return (parts?.slice(1) ?? []).map((part) => part.padStart(2, "0")).join("-");
}
const isDate = (text: unknown) => z.regexes.date.test(toIsoDate(text));
const Day = z.custom(isDate, expected("a date as YYYY-MM-DD")).transform(toIsoDate);

const Item = z.object({ sku: Code, quantity: Quantity }, expected("an object with sku and quantity"));

const SOME_ITEMS = expected("a list of at least one item");

const Order = z.object(
  {
    id: Code,
    customerId: Code,
    placedOn: Day,
    items: z.array(Item, SOME_ITEMS).refine((items) => items.length > 0, SOME_ITEMS),
  },
  expected("an object with id, customerId, placedOn and items"),
);

export type Order = z.infer<typeof Order>;

/** Why a line is rejected, in the form that a schema gives, so that every rejection is reported alike. */
export const rejection = (path: PropertyKey[], error: string): Invalid<string> => ({
  _tag: "Invalid",
  issues: [{ path, error }],
});

export function parseOrder({ text }: Line): Validation<Order, string> {
  if (text.length > LONGEST_LINE) {
    return err(rejection([], `expected one order of at most ${LONGEST_LINE} characters, got a longer line`));
  }
  if (/[\0\uFFFD]/.test(text)) {
    const encodings = "UTF-8, or UTF-16 with a byte-order mark";
    return err(rejection([], `expected ${encodings}, got NUL or invalid bytes. Save the file as UTF-8`));
  }
  return Result.try(
    (): unknown => JSON.parse(text.trim()),
    () => rejection([], `expected one complete JSON object, got ${shown(text.trim())}`),
  ).andThen((json) => Validation.fromSchema(Order, json));
}
