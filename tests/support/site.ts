/** A web server on the loopback interface, whose pages a test writes. */
import {once} from 'node:events';
import {createServer, type IncomingHttpHeaders} from 'node:http';
import type {AddressInfo} from 'node:net';
import {buffer} from 'node:stream/consumers';

/** The test browsers resolve this name to 127.0.0.1, but do not count it as a secure context. */
export const INSECURE_HOST = 'insecure.test';

export interface SeenRequest {
  method: string;
  url: URL;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Site {
  /** `http://localhost:PORT`. Every origin of a site serves the same pages, and a blank one at `/`. */
  origin: string;
  insecureOrigin: string;
  /** `http://NAME.localhost:PORT`: another origin, and a secure context. */
  originNamed(name: string): string;
  /** An origin that no test has used, so that it has no refusals, grants or blocks. */
  freshOrigin(): string;
  /** Serves `body` at `path`, as HTML unless the headers say otherwise. */
  add(path: string, body: string | Uint8Array, headers?: Record<string, string>): void;
  requests: SeenRequest[];
  close(): Promise<void>;
}

export function html(body: string): string {
  return `<!doctype html><html lang="en"><head><title>Test page</title></head><body>${body}</body></html>`;
}

export async function startSite(): Promise<Site> {
  const pages = new Map<string, {body: string | Uint8Array; headers?: Record<string, string>}>();
  pages.set('/', {body: html('<h1>Test page</h1>')});
  const requests: SeenRequest[] = [];

  const server = createServer((request, response) => {
    const url = new URL(request.url ?? '/', `http://${request.headers.host}`);
    const respond = (body: Buffer): void => {
      requests.push({method: request.method ?? 'GET', url, headers: request.headers, body});
      const page = pages.get(url.pathname);
      response.statusCode = page ? 200 : 404;
      response.setHeader('Content-Type', 'text/html; charset=utf-8');
      for (const [name, value] of Object.entries(page?.headers ?? {})) response.setHeader(name, value);
      response.end(page?.body ?? html('Not found'));
    };
    buffer(request).then(respond, () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const {port} = server.address() as AddressInfo;
  const originNamed = (name: string): string => new URL(`http://${name}.localhost:${port}`).origin;
  let freshOrigins = 0;
  return {
    origin: `http://localhost:${port}`,
    insecureOrigin: `http://${INSECURE_HOST}:${port}`,
    originNamed,
    freshOrigin: () => originNamed(`site${++freshOrigins}`),
    add: (path, body, headers) => void pages.set(path, {body, headers}),
    requests,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
