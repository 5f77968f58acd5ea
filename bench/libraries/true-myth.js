// true-myth has no blocks, and nothing that gathers every error. `toPromise` saves the turns of awaiting a thenable.
import pMap from "p-map";
import { all, err, ok } from "true-myth/result";
import { fromPromise, resolve } from "true-myth/task";
import {
  closureStep,
  CONCURRENCY,
  forEachShape,
  isBad,
  isUnlucky,
  load,
  loadOffline,
  next,
  TIME_LIMIT,
  toFailure,
} from "../speed/work.js";

const step = (n) => (isBad(n) ? err(n) : ok(next(n)));
const refuse = (n) => (isBad(n) ? ok(n) : err(n));
const closure = closureStep(ok, err);
const gamble = (n) => (isUnlucky(n) ? err(n) : ok(next(n)));
const fetchStep = (n) => fromPromise(load(n), toFailure);
const fetchPromise = (n) => fetchStep(n).toPromise();

export const operations = {
  "result-chain": (n) => ok(n).map(next).andThen(step).map(next).andThen(step).map(next).andThen(step),
  "task-chain": (n) =>
    resolve(n)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .toPromise(),
  traverse: (items) => pMap(items, fetchPromise, { concurrency: CONCURRENCY }).then(all),
  timeout: (n) => fetchStep(n).timeout(TIME_LIMIT).toPromise(),

  "result-chain-closure": (n) =>
    ok(n).map(next).andThen(closure).map(next).andThen(closure).map(next).andThen(closure),
  "result-chain-err": (n) => ok(n).map(next).andThen(refuse).map(next).andThen(step).map(next).andThen(step),
  "task-chain-err": (n) =>
    resolve(n)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(refuse)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .toPromise(),
  "task-rejected": () => fromPromise(loadOffline(), toFailure).toPromise(),

  "mixed-chain": forEachShape(
    ({ wrap, unwrap }) =>
      (n) =>
        ok(n).map(wrap).andThen(ok).map(unwrap).andThen(gamble).map(wrap).mapErr(wrap),
  ),

  "suspended-chain": (gate) => fromPromise(gate, toFailure).andThen(step),
};

export const read = (result) => (result.isOk ? { value: result.value } : { error: result.error });
