import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request, Server } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { memorySource } from "../data/byte-source.ts";
import { pageRoutes, serve } from "./server.ts";

const folder = mkdtempSync(join(tmpdir(), "readfully-server-"));
const listen = vi.spyOn(Server.prototype, "listen");
const capture = "0123456789".repeat(300_000);
let port;

beforeAll(async () => {
  mkdirSync(join(folder, "page/assets"), { recursive: true });
  for (const file of ["page/index.html", "page/assets/a.js", "beside.txt"]) writeFileSync(join(folder, file), file);
  const routes = pageRoutes(join(folder, "page"));
  routes.set("/opened/capture", () => memorySource(Buffer.from(capture)));
  port = Number(new URL(await serve(routes, [0])).port);
});

afterAll(() => {
  for (const server of listen.mock.contexts) server.close();
  rmSync(folder, { recursive: true });
});

/** Not `fetch`, which tidies the path and sets Host itself. */
function ask(path, options = {}) {
  return new Promise((resolve, reject) => {
    const answered = async (got) => resolve({ status: got.statusCode, headers: got.headers, body: await text(got) });
    request({ host: "127.0.0.1", port, path, agent: false, ...options }, answered)
      .on("error", reject)
      .end();
  });
}

it("listens on loopback alone", () => expect(listen.mock.contexts[0].address().address).toBe("127.0.0.1"));

it("serves the page and the named capture", async () => {
  expect(await ask("/?opened")).toMatchObject({ status: 200, body: "page/index.html" });
  expect((await ask("/assets/a.js")).headers).toMatchObject({
    "content-type": "text/javascript",
    "content-security-policy": expect.stringContaining("default-src 'none'"),
  });
  const { body, headers } = await ask("/opened/capture");
  expect(body === capture).toBe(true);
  expect(headers).toMatchObject({ "cache-control": "no-store", "cross-origin-resource-policy": "same-origin" });
});

it.each(["/../beside.txt", "/%2e%2e/beside.txt", "/assets/../../beside.txt", "/..\\beside.txt", "/assets", "/%"])(
  "has nothing at %s",
  async (path) => expect((await ask(path)).status).toBe(404),
);

it.each([
  ["localhost:8080", 200],
  ["[::1]", 200],
  ["other.example", 403],
  ["127.0.0.1.other.example", 403],
  ["localhost.other.example:80", 403],
])("answers the Host header %s with %i", async (host, status) => {
  expect((await ask("/opened/capture", { method: "HEAD", headers: { host } })).status).toBe(status);
});

it("only reads", async () => expect((await ask("/", { method: "PUT" })).status).toBe(405));

it("takes the next port when one is in use, and says so when there is none", async () => {
  expect(await serve(new Map(), [port, 0])).not.toContain(`:${port}/`);
  await expect(serve(new Map(), [port])).rejects.toThrow(`port ${port} is in use`);
});

it("says when the page is not built", () => expect(() => pageRoutes(folder)).toThrow("npm run build"));
