import unplugin from "./index.js";

/** Makes the Rolldown plugin. */
const plugin: typeof unplugin.rolldown = unplugin.rolldown;
export default plugin;
