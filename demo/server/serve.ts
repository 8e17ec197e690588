import type {X509Certificate} from 'node:crypto';
import {once} from 'node:events';
import {createServer, type IncomingMessage} from 'node:http';
import type {AddressInfo} from 'node:net';
import {text} from 'node:stream/consumers';
import {createRoutes, type Route} from './routes.ts';
import {Verifier} from './verifier.ts';

const MAX_BODY_BYTES = 16 * 1024 * 1024;

export interface Site {
  origin: string;
  close: () => Promise<void>;
}

interface Answer {
  status: number;
  body: string;
  type?: string;
}

async function answer(request: IncomingMessage, routes: Route[]): Promise<Answer> {
  const route = routes.find(({method, path}) => method === request.method && path === request.url?.split('?')[0]);
  if (!route) return {status: 404, body: 'There is no such page.'};
  if (request.headers['transfer-encoding']) return {status: 411, body: 'The request must state its length.'};
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) {
    return {status: 413, body: 'The demo’s server takes at most 16 MiB.'};
  }
  try {
    return {status: 200, type: route.type, body: await route.answer(await text(request))};
  } catch (error) {
    return {status: 500, body: String(error)};
  }
}

/** Serves the site on a free loopback port. `authority` issued the test credential. */
export async function serveSite(authority: X509Certificate): Promise<Site> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://localhost:${(server.address() as AddressInfo).port}`;
  const routes = createRoutes(new Verifier(origin, authority));

  server.on('request', (request, response) => {
    void answer(request, routes).then(({status, body, type = 'text/plain'}) => {
      response.writeHead(status, {
        'content-type': `${type}; charset=utf-8`,
        'content-security-policy': "default-src 'self'; frame-ancestors 'none'",
        'cache-control': 'no-store',
      });
      response.end(body);
    });
  });

  async function close(): Promise<void> {
    server.close().closeAllConnections();
    await once(server, 'close');
  }
  return {origin, close};
}
