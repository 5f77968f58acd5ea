import { API, API_FILES } from "./api.js";
import { RUNNING } from "./running.js";
import { itKeepsOutput } from "./same-output.js";

itKeepsOutput({ ...API, ...RUNNING }, API_FILES);
