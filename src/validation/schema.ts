import { isThenable } from "../core/kind.js";
import type { AnyResult, Inferable } from "../core/types.js";
import { describe } from "../core/describe.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { Validation } from "../core/names.js";
import { ok } from "../result/result.js";
import { invalid } from "./issues.js";

/** One complaint of a Standard Schema. */
export interface SchemaIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What a Standard Schema answers. */
export type SchemaAnswer<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** The part of the Standard Schema interface that validation needs. Zod, Valibot and ArkType have it. */
export interface Schema<out T> {
  readonly "~standard": { readonly validate: (input: unknown) => SchemaAnswer<T> | Promise<SchemaAnswer<T>> };
}

type OnIssue = (issue: SchemaIssue) => unknown;

const messageOf: OnIssue = (issue) => issue.message;

/** Inside a Map or a Set, a schema may name any value as the key. */
function keyOf(step: unknown): PropertyKey {
  const key = typeof step === "object" && step && "key" in step ? step.key : step;
  return typeof key === "string" || typeof key === "number" || typeof key === "symbol" ? key : describe(key);
}

function checkArguments(where: string, schema: unknown, onIssue: unknown): void {
  if (
    typeof (schema as Partial<Schema<unknown>> | null | undefined)?.["~standard"]?.validate !== "function"
  ) {
    throw misuse(
      where,
      "a Standard Schema",
      schema,
      "Pass a Zod, Valibot or ArkType schema, then the input.",
    );
  }
  checkFunction(where, onIssue);
}

/** What Zod 3, Zod 4 and Zod Mini have beside the standard interface. */
interface ZodSchema {
  readonly "~standard": { readonly vendor?: string };
  safeParseAsync?(
    input: unknown,
  ): Promise<{ success: true; data: unknown } | { success: false; error: { issues: SchemaIssue[] } }>;
}

async function validateAsync(
  schema: Schema<unknown> & ZodSchema,
  input: unknown,
): Promise<SchemaAnswer<unknown>> {
  const standard = schema["~standard"];
  if (standard.vendor !== "zod" || !schema.safeParseAsync) return standard.validate(input);
  // Zod's `validate` first tries a synchronous parse, which calls an asynchronous check and drops its promise.
  const parsed = await schema.safeParseAsync(input);
  return parsed.success ? { value: parsed.data } : { issues: parsed.error.issues };
}

function toValidation(answer: SchemaAnswer<unknown>, onIssue: OnIssue): AnyResult {
  if (!answer.issues) return ok(answer.value);
  // `Array.from`, because ArkType's lists are subclasses of Array and an `Invalid` is plain data.
  const issues = answer.issues.length > 0 ? answer.issues : [{ message: "Invalid input" }];
  return invalid(
    Array.from(issues, (issue: SchemaIssue) => ({
      path: Array.from(issue.path ?? [], keyOf),
      error: onIssue(issue),
    })),
  );
}

/**
 * Validates with a Standard Schema, such as one of Zod, Valibot or ArkType, and gives its output or every
 * issue.
 *
 * Each error is the issue's message.
 *
 * @throws A `TypeError` if the schema answers with a promise. Use `Validation.fromSchemaAsync` for that.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 *
 * const User = z.object({ name: z.string().min(1, "Empty") });
 * Validation.fromSchema(User, { name: "Ada" }); // => Ok({name: "Ada"})
 * Validation.fromSchema(User, { name: "" }).mapErr(Validation.byPath); // => Err({name: ["Empty"]})
 * ```
 */
export function fromSchema<T>(schema: Schema<T>, input: unknown): Validation<T, string>;
/**
 * Validates with a Standard Schema, and makes each error with `onIssue`.
 *
 * @throws A `TypeError` if the schema answers with a promise. Use `Validation.fromSchemaAsync` for that.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 *
 * const parseAge = (input: unknown) => Validation.fromSchema(z.number(), input, () => "BadAge");
 * parseAge(36); // => Ok(36)
 * parseAge("old").mapErr(Validation.errors); // => Err(["BadAge"])
 * ```
 */
export function fromSchema<T, const E extends Inferable>(
  schema: Schema<T>,
  input: unknown,
  onIssue: (issue: SchemaIssue) => E,
): Validation<T, E>;
export function fromSchema(schema: Schema<unknown>, input: unknown, onIssue = messageOf): AnyResult {
  checkArguments("Validation.fromSchema", schema, onIssue);
  const answer = schema["~standard"].validate(input);
  if (!isThenable(answer)) return toValidation(answer, onIssue);
  const advice =
    "Use Validation.fromSchemaAsync. Zod also answers this way when a refinement or transform throws.";
  throw misuse("Validation.fromSchema", "a synchronous schema", answer, advice, "one that returned ");
}

/**
 * Like `Validation.fromSchema`, for a schema that may be asynchronous. A throw in the schema rejects the
 * promise.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 *
 * const Name = z.string().refine(async (name) => name !== "root", "Taken");
 * await Validation.fromSchemaAsync(Name, "ada"); // => Ok("ada")
 * (await Validation.fromSchemaAsync(Name, "root")).mapErr(Validation.errors); // => Err(["Taken"])
 * ```
 */
export function fromSchemaAsync<T>(schema: Schema<T>, input: unknown): Promise<Validation<T, string>>;
/**
 * Validates with a Standard Schema that may be asynchronous, and makes each error with `onIssue`.
 *
 * @example
 * ```ts
 * import { z } from "zod";
 *
 * const Name = z.string().refine(async (name) => name !== "root");
 * const parseName = (input: unknown) => Validation.fromSchemaAsync(Name, input, () => "BadName");
 * await parseName("ada"); // => Ok("ada")
 * (await parseName("root")).mapErr(Validation.errors); // => Err(["BadName"])
 * ```
 */
export function fromSchemaAsync<T, const E extends Inferable>(
  schema: Schema<T>,
  input: unknown,
  onIssue: (issue: SchemaIssue) => E,
): Promise<Validation<T, E>>;
export function fromSchemaAsync(
  schema: Schema<unknown>,
  input: unknown,
  onIssue = messageOf,
): Promise<AnyResult> {
  checkArguments("Validation.fromSchemaAsync", schema, onIssue);
  return validateAsync(schema, input).then((answer) => toValidation(answer, onIssue));
}
