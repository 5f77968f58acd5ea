import unplugin from "./index.js";

/** Makes the Vite plugin. */
const plugin: typeof unplugin.vite = unplugin.vite;
export default plugin;
