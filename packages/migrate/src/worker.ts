import { parentPort, workerData } from "node:worker_threads";
import { type Plan, planMigration } from "./plan.js";
import { Refusal } from "./refusal.js";

export type Message = { progress: string } | { refusal: string } | { plan: Plan };

const post = (message: Message): void => parentPort?.postMessage(message);

try {
  post({ plan: planMigration(String(workerData), (progress) => post({ progress })) });
} catch (error) {
  if (!(error instanceof Refusal)) throw error;
  post({ refusal: error.message });
}
