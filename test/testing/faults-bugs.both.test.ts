// Each bug is found, at the line that ends in the comment "fault", and its repair passes.
import { EventEmitter } from "node:events";
import { readFileSync } from "node:fs";
import { ok, Semaphore, Task } from "tworail";
import { type FaultScenario, injectFaults } from "tworail/testing";
import { describe, expect, it } from "vitest";
import { failureOf, later, onlyOf } from "./faults.ts";

class Bank {
  balances = { ada: 60, bob: 40 };
  add = (name: "ada" | "bob", amount: number) => later(() => (this.balances[name] += amount));
  check = () => expect(this.balances.ada + this.balances.bob).toBe(100);
}

class Pool {
  open = 0;
  connect = () => later(() => this.open++);
  release = () => later(() => this.open--);
  check = () => expect(this.open).toBe(0);
}

const work = Task.try(() => later(() => undefined));

function halfDoneTransfer(repaired: boolean) {
  const bank = new Bank();
  const buggy = Task.gen(function* () {
    yield* Task.try(() => bank.add("ada", -10)); // fault
    yield* Task.try(() => bank.add("bob", 10));
  });
  const repair = Task.gen(function* () {
    yield* Task.try(() => bank.add("ada", -10));
    yield* Task.try(() => bank.add("bob", 10)).tapErr(() => bank.add("ada", 10));
  }).shield();
  return { task: repaired ? repair : buggy, check: bank.check };
}

function shieldedTransferWithNoRefund(repaired: boolean) {
  const bank = new Bank();
  const task = Task.gen(function* () {
    yield* Task.try(() => bank.add("ada", -10));
    yield* Task.try(() => bank.add("bob", 10)).tapErr(() => repaired && bank.add("ada", 10)); // fault
  }).shield();
  return { task, check: bank.check };
}

function connectionLeakedBeforeDefer(repaired: boolean) {
  const pool = new Pool();
  const task = Task.gen(function* () {
    if (repaired) yield* Task.use(Task.try(pool.connect), pool.release);
    else {
      yield* Task.try(pool.connect); // fault
      yield* Task.defer(pool.release);
    }
    yield* work;
  });
  return { task, check: pool.check };
}

function jammedFlag(repaired: boolean) {
  let busy = false;
  const task = Task.gen(function* () {
    if (repaired) yield* Task.defer(() => (busy = false));
    busy = true;
    yield* work; // fault
    busy = false;
  });
  return { task, check: () => expect(busy).toBe(false) };
}

function lostMessage(repaired: boolean) {
  const queue = ["hello"];
  const sent: unknown[] = [];
  const task = Task.gen(function* () {
    const message = repaired ? queue[0] : queue.shift();
    yield* Task.try(() => later(() => sent.push(message))); // fault
    queue.length = 0;
  });
  return { task, check: () => expect([...queue, ...sent]).toContain("hello") };
}

function cleanupInFinally(repaired: boolean) {
  const pool = new Pool();
  const task = Task.gen(function* () {
    if (repaired) yield* Task.defer(() => Task.try(pool.release).orThrow());
    pool.open++;
    try {
      yield* work;
    } finally {
      if (!repaired) yield* Task.try(pool.release); // fault
    }
  });
  return { task, check: pool.check };
}

function hangOnAPromiseThatOnlySuccessResolves(repaired: boolean) {
  let markDone: (value?: unknown) => void;
  const done = new Promise((resolve) => (markDone = resolve));
  const task = Task.gen(function* () {
    yield* Task.defer(() => done);
    if (repaired) yield* Task.defer(() => markDone());
    yield* work; // fault
    markDone();
  });
  return { task, check: () => undefined };
}

function deadlockInErrorHandling(repaired: boolean) {
  const lock = new Semaphore(1);
  const log = () => lock.guard(work);
  const save = Task.gen(function* () {
    yield* work; // fault
  });
  const task = repaired ? lock.guard(save).orElse(log) : lock.guard(save.orElse(log));
  return { task, check: () => undefined };
}

function doubleChargeOnRetry(repaired: boolean) {
  let charges = 0;
  const charge = Task.try(() => later(() => charges++));
  const sendReceipt = Task.gen(function* () {
    yield* work; // fault
  });
  const task = repaired
    ? charge.and(sendReceipt.retry({ times: 1 }))
    : charge.and(sendReceipt).retry({ times: 1 });
  return { task, check: () => expect(charges).toBeLessThan(2) };
}

function writeAfterClose(repaired: boolean) {
  const log: string[] = [];
  const write = Task.try(() => later(() => log.push("write")));
  const task = Task.gen(function* () {
    yield* Task.defer(() => log.push("close"));
    yield* repaired ? write.shield() : write; // fault
  });
  return { task, check: () => expect(log.at(-1)).toBe("close") };
}

function leakedListener(repaired: boolean) {
  const events = new EventEmitter();
  const listener = () => undefined;
  const task = Task.gen(function* () {
    if (repaired) yield* Task.defer(() => events.off("data", listener));
    events.on("data", listener);
    yield* Task.sleep(1); // fault
    events.off("data", listener);
  });
  return { task, check: () => expect(events.listenerCount("data")).toBe(0) };
}

function gaugeLeftHighByASiblingsFailure(repaired: boolean) {
  let active = 0;
  const leave = () => active--;
  const visit = Task.fn(function* () {
    active++;
    yield* repaired ? work.finally(leave) : work.tap(leave).tapErr(leave); // fault
  });
  const task = Task.traverse([1, 2], () => visit());
  return { task, check: () => expect(active).toBe(0) };
}

function failureSwallowedAsSuccess(repaired: boolean) {
  let saved = false;
  const save = Task.try(() => later(() => (saved = true)));
  const task = Task.gen(function* () {
    yield* repaired ? save : save.or(ok(true)); // fault
  });
  return { task, check: (exit: { kind: string }) => expect(exit.kind === "ok" && !saved).toBe(false) };
}

const BEFORE = "a cancellation just before Task.try(";
const AFTER = "a cancellation just after Task.try(";
const REJECTION = "a rejection in place of Task.try(";

const bugs: { bug: (repaired: boolean) => FaultScenario; fault: string; hangs?: true }[] = [
  { bug: halfDoneTransfer, fault: AFTER },
  { bug: shieldedTransferWithNoRefund, fault: REJECTION },
  { bug: connectionLeakedBeforeDefer, fault: AFTER },
  { bug: jammedFlag, fault: BEFORE },
  { bug: lostMessage, fault: BEFORE },
  { bug: cleanupInFinally, fault: BEFORE },
  { bug: hangOnAPromiseThatOnlySuccessResolves, fault: BEFORE, hangs: true },
  { bug: deadlockInErrorHandling, fault: REJECTION, hangs: true },
  { bug: doubleChargeOnRetry, fault: REJECTION },
  { bug: writeAfterClose, fault: AFTER },
  { bug: leakedListener, fault: "a cancellation just after the wait for a sleep of 1 ms" },
  { bug: gaugeLeftHighByASiblingsFailure, fault: BEFORE },
  { bug: failureSwallowedAsSuccess, fault: REJECTION },
];

describe.each(bugs)("$bug.name", ({ bug, fault, hangs }) => {
  const options = hangs ? { timeout: 500 } : {};

  it("is found at its line, and again by the number that the failure gives", async () => {
    const failure = await failureOf(injectFaults(() => bug(false), options));
    expect(failure.message).toContain(fault);
    expect(failure.message).toContain(hangs ? "the run had not ended" : "the check failed");

    const source = readFileSync(expect.getState().testPath ?? "", "utf8").split("\n");
    const line = Number(/The fault was\n.*faults-bugs.both.test.ts:(\d+):/.exec(failure.message)?.[1]);
    expect(source[line - 1]).toMatch(/\/\/ fault$/);
    expect(source.slice(0, line).findLast((text) => text.startsWith("function "))).toContain(bug.name);

    const again = await failureOf(injectFaults(() => bug(false), { ...options, only: onlyOf(failure) }));
    expect(again.message).toContain(fault);
    expect(again.message).toContain(`faults-bugs.both.test.ts:${line}:`);
  });

  it("passes once it is repaired", async () => {
    const { runs } = await injectFaults(() => bug(true));
    expect(runs).toBeGreaterThan(2);
  });
});
