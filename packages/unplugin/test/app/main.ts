// A small shop, which each bundler builds. It prints what it did as JSON.
import { Result } from "tworail";
import { audit, parseLine, Till, totalOf, unlisted } from "./pricing";
import { render } from "./view";

const ORDERS = [["2 thé", "1 cake"], ["9 cake"], ["1 pie"], ["cake"]];

async function main() {
  const till = new Till();
  const charges = await Promise.all(ORDERS.map((order) => till.charge(order)));
  return {
    outcomes: [...charges, render(["1 cake"]), render(["1 pie"]), unlisted()].map(String),
    log: till.log,
    compiled: [parseLine, totalOf, render].map(
      (block) => String(block).includes('"Option"') || String(block).includes('"Result"'),
    ),
    crash: Result.try(
      () => totalOf(["1 crash"]),
      (cause) => (cause as Error).stack,
    ).unwrapErr(),
    audit: (await audit().run()).unwrap(),
  };
}

void main().then((summary) => console.log(JSON.stringify(summary)));
