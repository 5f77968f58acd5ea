import { Task } from "tworail";
import { typeOf } from "../same.js";

export const fetched = Task.try(({ signal }) => fetch("/", { signal }));
export const aborted = Task.signal().map((signal) => signal.aborted);
export const result = fetched.run({ signal: new AbortController().signal });

typeOf(aborted).is<Task<boolean>>();
typeOf(Task.fromEvent(new EventTarget(), "ping")).is<Task<Event>>();
// @ts-expect-error -- a controller is not its signal
void fetched.run({ signal: new AbortController() });
