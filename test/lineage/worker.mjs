import { threadId } from "node:worker_threads";

export default (n) => ({ doubled: n * 2, threadId });
