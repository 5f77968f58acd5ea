// Revives each plain form that it gets, and sends back its plain form.
import { parentPort } from "node:worker_threads";
import { Option, Result } from "tworail";

parentPort.on("message", (plain) => {
  parentPort.postMessage(("ok" in plain ? Result : Option).from(plain).toJSON());
});
