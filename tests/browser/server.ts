// A plain static server, as GitHub Pages is: no special headers, and the site under a sub-path.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webmanifest": "application/manifest+json",
};

export interface Site {
  url: string;
  /** Can be changed, to publish another build. */
  folder: string;
  /** The files that have been asked for, in order. */
  served: string[];
  /** Whether index.html is redirected to its folder, as Cloudflare Pages does. */
  redirects: boolean;
  /** The files of other apps, by path. */
  others: Record<string, string>;
  close(): Promise<void>;
}

export async function serve(folder: string, path = "/some/where/"): Promise<Site> {
  const server = createServer((request, response) => {
    const wanted = new URL(request.url ?? "", "http://localhost").pathname;
    const file = wanted === path ? "index.html" : wanted.slice(path.length);
    site.served.push(file);
    if (site.redirects && wanted === `${path}index.html`) return void response.writeHead(308, { Location: path }).end();
    const read = async (): Promise<string | Buffer> => {
      if (!wanted.startsWith(path)) throw new Error("outside the site");
      return site.others[file] ?? readFile(join(site.folder, file));
    };
    read().then(
      (body) =>
        response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const close = (): Promise<void> => new Promise((closed) => server.close(() => closed()).closeAllConnections());
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    folder,
    served: [],
    redirects: false,
    others: {},
    close,
  };
  return site;
}
