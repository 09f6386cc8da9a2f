import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin, type ViteUserConfig } from "vitest/config";
import { CONTENT_POLICY } from "./src/cli/content-policy.ts";

/** Only in the build: the development server works with inline scripts and styles. */
const contentPolicy: Plugin = {
  name: "content-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset.*/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />`,
    ),
};

const page: ViteUserConfig = {
  base: "./",
  plugins: [react(), contentPolicy],
  worker: { format: "es" },
  build: { outDir: "dist/page", assetsInlineLimit: 0, reportCompressedSize: false },
  test: { include: ["src/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
};

/** The command line and the importable engine, with their libraries bundled in. */
const node: ViteUserConfig = {
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    outDir: "dist/node",
    target: "node20",
    reportCompressedSize: false,
    rolldownOptions: {
      input: { cli: "src/cli/main.ts", index: "src/index.ts" },
      output: { banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : "") },
    },
  },
};

export default defineConfig(({ isSsrBuild }) => (isSsrBuild ? node : page));
