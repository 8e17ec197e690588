import {once} from 'node:events';
import {createServer, type ServerResponse} from 'node:http';
import type {AddressInfo} from 'node:net';
import {buffer} from 'node:stream/consumers';

/** Returns the body of the answer, or nothing if it sees to `response` itself. */
export type Handler = (body: Buffer, response: ServerResponse) => Buffer | string | void;

export interface Route {
  url: string;
  hits: number;
  handler: Handler;
}

/** A server on loopback, with an address of its own for each route. */
export async function startStatusServer() {
  const routes: Route[] = [];
  const server = createServer(async (request, response) => {
    const route = routes[Number(request.url!.slice(1))]!;
    route.hits++;
    const body = route.handler(await buffer(request), response);
    if (body !== undefined) response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const {port} = server.address() as AddressInfo;
  return {
    route(handler: Handler = (_, response) => void response.writeHead(503).end()): Route {
      routes.push({url: `http://127.0.0.1:${port}/${routes.length}`, hits: 0, handler});
      return routes.at(-1)!;
    },
    close(): void {
      server.close().closeAllConnections();
    },
  };
}
