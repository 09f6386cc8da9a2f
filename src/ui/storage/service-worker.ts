// Keeps each release's files in a cache of its own. It answers for those files alone, so never for `opened/*`.
// A new release does not take over while tabs of an older one are open, and their files stay until then.
import { checksum } from "../../data/checksums.ts";

interface WaitingEvent {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent {
  readonly request: Request;
  respondWith(response: Promise<Response>): void;
}

/** The little that is used of a service worker's scope, whose own types cannot be mixed with the DOM's. */
declare const self: {
  /** Put in by the build. */
  readonly __WB_MANIFEST: readonly { readonly url: string; readonly revision: string | null }[];
  readonly registration: { readonly scope: string };
  readonly clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate", listener: (event: WaitingEvent) => void): void;
  addEventListener(type: "fetch", listener: (event: FetchEvent) => void): void;
};

const NETWORK_PATIENCE_MS = 3000;

const manifest = self.__WB_MANIFEST;
const { scope } = self.registration;
/** Some hosts redirect index.html to its folder. */
const addressOf = (url: string): string => new URL(url, scope).href.replace(/(index\.html)?([?#].*)?$/, "");
const files = new Set(manifest.map(({ url }) => addressOf(url)));
const cachePrefix = `readfully ${scope} `;
const cacheName = cachePrefix + checksum("crc32", [new TextEncoder().encode(JSON.stringify(manifest))]);

async function fill(): Promise<void> {
  const cache = await caches.open(cacheName);
  await cache.addAll([...files].map((file) => new Request(file, { cache: "no-cache" })));
}

async function takeOver(): Promise<void> {
  // Caches are listed in the order of their making, and a later one may be of a release that is still installing.
  const ours = (await caches.keys()).filter((name) => name.startsWith(cachePrefix));
  await Promise.all(ours.slice(0, Math.max(0, ours.indexOf(cacheName))).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** For the files whose names stay the same, so that a reload shows a new release at once. */
async function networkFirst(request: Request, address: string): Promise<Response> {
  const cached = await caches.match(address, { cacheName, ignoreVary: true });
  if (!cached) return fetch(request);
  const fresh = fetch(request).then(
    (response) => (response.status < 500 ? response : cached),
    () => cached,
  );
  return Promise.race([fresh, new Promise<Response>((resolve) => setTimeout(resolve, NETWORK_PATIENCE_MS, cached))]);
}

/** An asset's name holds its hash, so the cache of any release will do. */
async function cacheFirst(request: Request): Promise<Response> {
  return (await caches.match(request.url, { ignoreVary: true })) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(fill()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = addressOf(request.url);
  if (address.startsWith(`${scope}assets/`)) event.respondWith(cacheFirst(request));
  else if (files.has(address)) event.respondWith(networkFirst(request, address));
});
