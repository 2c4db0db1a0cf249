import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const LOOPBACK = "127.0.0.1";

/** A page with these headers may share memory between threads. */
export const ISOLATION_HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Contents by path, such as `/index.html`. */
export type Site = Map<string, string | Uint8Array>;

export interface StaticServer {
  /** It ends with a slash. */
  url: string;
  close(): void;
}

/** The files of a folder, without those of its subfolders. */
export function readSite(folder: string, base = "/"): Site {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return new Map(files.map(({ name }) => [base + name, readFileSync(join(folder, name))]));
}

/** Serves from memory, so no request can name a file on disk. Port 0 stands for any free one. */
export async function serveSite(site: Site, headers: Record<string, string>, port = 0): Promise<StaticServer> {
  const server = createServer(({ method, url = "/" }, response) => {
    const path = url.split("?")[0].replace(/\/$/, "/index.html");
    const contents = site.get(path);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
    else if (contents === undefined) response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    else {
      const type = TYPES[extname(path)] ?? "text/plain; charset=utf-8";
      response.writeHead(200, { ...headers, "Content-Type": type, "Cache-Control": "no-cache" }).end(contents);
    }
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
