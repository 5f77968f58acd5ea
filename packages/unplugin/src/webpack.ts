import unplugin from "./index.js";

/** Makes the webpack plugin. */
const plugin: typeof unplugin.webpack = unplugin.webpack;
export default plugin;
