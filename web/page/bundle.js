// Bundles the page for the builder, web/build.go: node bundle.js OUT WASM_EXEC

import { build } from "esbuild";

const [outdir, goSupport] = process.argv.slice(2);

await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/relay.ts", "style/main.css"],
  entryNames: "[name]",
  outdir,
  alias: { wasm_exec: goSupport },
  loader: { ".html": "text" },
  bundle: true,
  minify: true,
  target: ["chrome114", "firefox125", "safari17"],
});
