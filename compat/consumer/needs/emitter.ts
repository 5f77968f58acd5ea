import { EventEmitter } from "node:events";
import { open } from "node:fs/promises";
import { Task, type Thrown } from "tworail";
import { typeOf } from "../same.js";

export const line = Task.fromEvent<string>(new EventEmitter(), "line");
export const descriptor = Task.use(Task.try(() => open("file"))).map((file) => file.fd);

typeOf(line).is<Task<string>>();
typeOf(descriptor).is<Task<number, Thrown>>();
