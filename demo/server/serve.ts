import {once} from 'node:events';
import {createServer, type IncomingMessage} from 'node:http';
import type {AddressInfo} from 'node:net';
import {buffer} from 'node:stream/consumers';
import forge from 'node-forge';
import type {Trust} from '../../sdk/verify/index.ts';
import type {Authority} from '../authority.ts';
import type {Call} from './application.ts';
import {ROUTES} from './routes.ts';
import {Sessions} from './sessions.ts';

const MAX_BODY_BYTES = 16 * 1024 * 1024;
const POLICY = "default-src 'self'; frame-ancestors 'none'";
/** Old pages have their handlers in attributes, and give `generateCRMFRequest` its `doneCode` as a string. */
const OLD_POLICY = `${POLICY}; script-src 'self' 'unsafe-inline' 'unsafe-eval'`;

export interface Site {
  origin: string;
  close: () => Promise<void>;
}

interface Answer {
  status: number;
  body: string;
  type?: string;
  isOld?: boolean;
}

async function answer(request: IncomingMessage, call: Omit<Call, 'body'>): Promise<Answer> {
  const {origin} = call.expected;
  const route = ROUTES.find(({method, path}) => method === request.method && path === request.url?.split('?')[0]);
  if (!route) return {status: 404, body: 'There is no such page.'};
  if (route.method === 'POST' && request.headers.origin !== origin) {
    return {status: 403, body: `Only pages of ${origin} may post here.`};
  }
  if (request.headers['transfer-encoding']) return {status: 411, body: 'The request must state its length.'};
  if (Number(request.headers['content-length']) > MAX_BODY_BYTES) {
    return {status: 413, body: 'The demo’s server takes at most 16 MiB.'};
  }
  try {
    const headers = {'content-type': request.headers['content-type'] ?? ''};
    const body = new Response(new Uint8Array(await buffer(request)), {headers});
    return {status: 200, type: route.type, isOld: route.isOld, body: await route.answer({...call, body})};
  } catch (error) {
    return {status: 500, body: String(error)};
  }
}

/** Serves the site on a free loopback port. It checks no revocation: the test CA publishes none. */
export async function serveSite(anchors: Trust['trustAnchors'], authority?: Authority): Promise<Site> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://localhost:${(server.address() as AddressInfo).port}`;
  const trustAnchors = authority ? [forge.pki.certificateToPem(authority.certificate), ...anchors] : anchors;
  const expected = {trustAnchors, revocation: 'none', origin} as const;
  const sessions = new Sessions();

  server.on('request', (request, response) => {
    const session = sessions.open(request.headers.cookie);
    void answer(request, {session, expected, authority}).then(({status, body, type = 'text/plain', isOld}) => {
      response.writeHead(status, {
        'content-type': `${type}; charset=utf-8`,
        'content-security-policy': isOld ? OLD_POLICY : POLICY,
        'cache-control': 'no-store',
        ...(request.method === 'POST' && {'set-cookie': `${session.cookie}; Path=/; HttpOnly; SameSite=Strict`}),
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
