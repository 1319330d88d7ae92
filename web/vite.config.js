import { readdirSync } from "node:fs";
import { defineConfig } from "vite";

// Every web/*.html is a page. tools/pages.py narrows the list through TONEOUT_PAGES.
const pages =
  process.env.TONEOUT_PAGES?.split(",").map((name) => `${name}.html`) ??
  readdirSync(".").filter((name) => name.endsWith(".html"));

export default defineConfig({
  logLevel: "warn",
  build: {
    outDir: "../src/toneout/pages",
    emptyOutDir: true,
    assetsInlineLimit: 0, // the content policy allows no inline font or script
    chunkSizeWarningLimit: 1500, // MapLibre, which loads after the rest of a page
    reportCompressedSize: false,
    rolldownOptions: { input: pages, checks: { pluginTimings: false } },
  },
  worker: { format: "es" },
});
