// The entry point for `node --import unplugin-tworail/register`.
import module, { type LoadFnOutput } from "node:module";
import { compileLoaded } from "./node-hooks.js";

type Load = (
  url: string,
  context: object,
  nextLoad: (url: string, context: object) => LoadFnOutput,
) => LoadFnOutput;

// Node 20 lacks `registerHooks`, and Node 26 deprecates `register`.
const { registerHooks } = module as { registerHooks?: (hooks: { load: Load }) => void };
if (registerHooks)
  registerHooks({ load: (url, context, nextLoad) => compileLoaded(url, nextLoad(url, context)) });
else module.register("./node-hooks.js", import.meta.url);

// Without this, Node would not read the source maps, and stacks would show places in the compiled code.
process.setSourceMapsEnabled(true);
