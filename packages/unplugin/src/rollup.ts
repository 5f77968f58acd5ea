import unplugin from "./index.js";

/** Makes the Rollup plugin. */
const plugin: typeof unplugin.rollup = unplugin.rollup;
export default plugin;
