import { createUnplugin, type UnpluginInstance } from "unplugin";
import { IMPORTS_LIBRARY } from "./compile/file.js";
import { checkOptions, DEPENDENCIES, type Options, SCRIPTS } from "./options.js";
import { transform } from "./transform.js";

export type { Skipped } from "./compile/file.js";
export type { Options } from "./options.js";

/** The plugin for every bundler that unplugin knows. Most have an entry point, such as `unplugin-tworail/vite`. */
const unplugin: UnpluginInstance<Options | undefined, false> = createUnplugin(
  (options = {}, { framework }) => {
    const {
      include = SCRIPTS,
      exclude = DEPENDENCIES,
      report,
    } = checkOptions(options, ["include", "exclude", "report"]);
    return {
      name: "unplugin-tworail",
      // ts-loader checks the types of what it is given, so there it must see the source first.
      enforce: framework === "webpack" || framework === "rspack" ? "post" : "pre",
      // This keeps the build's own choice of loader, such as JSX in `.js` files.
      esbuild: { loader: "default" },
      transform: {
        filter: { id: { include, exclude }, code: IMPORTS_LIBRARY },
        handler(source, file) {
          const native = this.getNativeBuildContext?.();
          const earlierMap: unknown =
            native && "inputSourceMap" in native ? native.inputSourceMap : undefined;
          return transform({ source, file, earlierMap, report, warn: (message) => this.warn(message) });
        },
      },
    };
  },
);

export default unplugin;
