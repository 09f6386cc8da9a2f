import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { test as base } from "./fixture.ts";

const FOLDER = "/tools/readfully/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** As fixture.ts's, but from a plain static host under a sub-path. A test may change `host.files`, or stop it. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const files = new Map();
    for (const name of readdirSync("dist/page", { recursive: true })) {
      const path = join("dist/page", name);
      if (statSync(path).isFile()) files.set(name.replaceAll("\\", "/"), readFileSync(path));
    }
    const asked = [];
    const server = createServer(({ url }, response) => {
      const name = url.replace(/\?.*/, "").replace(FOLDER, "") || "index.html";
      asked.push(name);
      response.writeHead(files.has(name) ? 200 : 404, {
        "content-type": TYPES[extname(name)] ?? "application/octet-stream",
        "cache-control": "no-store",
      });
      response.end(files.get(name));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const stop = () => server.close().closeAllConnections();
    await use({ address: `http://127.0.0.1:${server.address().port}${FOLDER}`, files, asked, stop });
    stop();
  },
  baseURL: ({ host }, use) => use(host.address),
});
