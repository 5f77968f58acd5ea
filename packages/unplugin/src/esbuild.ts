import unplugin from "./index.js";

/** Makes the esbuild plugin. */
const plugin: typeof unplugin.esbuild = unplugin.esbuild;
export default plugin;
