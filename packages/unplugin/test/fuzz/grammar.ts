// Templates for random code. In each, `§` and a letter is a hole:
// E an expression, O one that is likely an object, Y a `yield*`, R what is yielded or returned,
// V a variable, S statements, B the statements of a loop, L a fresh label, and § an operator from OPERATORS.

export const OPERATORS = {
  binary: ["+", "-", "*", "<", "===", "&&", "||", "??"],
  assignment: ["=", "=", "+=", "*=", "&&=", "||=", "??="],
};

export const LEAVES = ["§V", "§V", "value()", "flip()", "1", "null", "bump()", "(§V++)"];

/** Leaves that keep a body from being inlined. */
export const OWN_LEAVES = ["this", "arguments.length"];

export const OBJECTS = ["spy()", "spy()", "o", "(yield* step(spy()))", "(log(§E), o)", "(o = spy())"];

export const EXPRESSIONS = {
  always: [
    "(§Y)",
    "(§Y)",
    "(§Y)",
    "(§Y)",
    "log(§E)",
    "(§E §b §E)",
    "(§E §b §E)",
    "(§E ? §E : §E)",
    "(§E, §E)",
    "(typeof(§Y))",
    "(!§E)",
    "(§E in §O)",
    "(§V §a §E)",
    "(§O.p §a §E)",
    "(§O[`k${§E}`] §a §E)",
    "(§O[§E] = §E)",
    "(§O[`k${§E}`]++)",
    "(delete §O[§E])",
    "§O[§E]",
    "§O.p",
    "§O(§E, §Y)",
    "§O.m(§E, §Y, §E)",
    "(§O.m)(...items(), §E)",
    "§O[§E](§E, ...§O)",
    "(new (§O)(§E, §E))",
    "(§E)?.p",
    "(§E)?.[§E].q",
    "(§E)?.m(§E).n?.(§E)",
    "§O.m?.(§Y, §E)",
    "(§O.m)?.(§E)?.p",
    "[§E, , ...§O, §E]",
    "({ a, p: §E, [§E]: §E, ...§O, f: () => {}, m() {}, q: §E })",
    "`${§E}-${§E}`",
    "§O`a${§E}b${§E}`",
    "§O.tag`${§E}${§Y}`",
    "success(§Y)",
    "(flip() ? () => {} : §Y)?.name",
    "((function () {}) || (§Y)).name",
    "block.gen(function* () { return step(yield* step(§V)); })",
    "(() => block.gen(function* () { a = yield* step(b); return success(c); }))()",
  ],
  async: ["(await §E)", "(await later(§E))"],
  typed: [
    "(§E as any)",
    "(§E)!",
    "(§O.m as any)<1>(§E)",
    "§O?.m!(§E)",
    "((§V satisfies unknown) §a §E)",
    "(<i a={§E} {...§O} b={§E}>text {§E}<b c={§E} />{/* nothing */}{§E}</i>)",
    "(<o.Part a=<i /> b={§E}><>{§E}</>{§Y}</o.Part>)",
  ],
};

export const STATEMENTS = {
  always: [
    "log(§E);",
    "log(§E)\n",
    "§Y;",
    "{ [§V, o.q] = [§E, §Y]; }",
    "for ({ p: §V } = (§E, §O); false; );",
    "§V = §Y\n",
    "{ const x = §E, y = §Y, { p = x } = §O; log(x, y, p); §S }",
    "{ let c = §Y, z; log(c, z); }",
    "if (flip()) var v = §E, w = §Y; else log(v, w);",
    "if (§E) { §S } else if (§E) §Y; else { §S }",
    "if (flip()) return §R;",
    "if (flip() && flip()) return;",
    "if (flip() && flip()) throw §E;",
    "mayThrow();",
    "§L: while (more() && §E) { §B }",
    "§L: do { §B } while ((§E, more()))\n",
    "§L: for (let i = §E, read = () => i; (§E, more()); i = §E, kept.push(() => i)) { kept.push(read, () => i); §B }",
    "§L: for (§V = §E; more(); ) { §B }",
    "§L: for (const x of (§E, items())) { log(x); §B }",
    "§L: for (const c of [§E, §Y]) { §B }",
    "§L: for (§V in §O) { §B }",
    "§L: switch (§E) { case §E: §S case 1: §S break; default: §S case §E: §S }",
    "try { §S } catch (cause) { log(cause); §S }",
    "try { §S } finally { §S }",
    "try { §S } finally { §S }",
    "try { §S } catch { §S } finally { §S }",
    "§L: try { return §R; } finally { §S if (flip()) break §l; }",
  ],
  async: ["§L: for await (const x of (§E, items())) { log(x); §B }"],
  using: ["{ using r = resource(), s = (§E, resource()); §S }"],
  asyncUsing: ["{ await using r = yield* success(resource()); §S }"],
};
