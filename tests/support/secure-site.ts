/** HTTP and HTTPS on one loopback port, so that two origins differ in nothing but their scheme. */
import {execFile} from 'node:child_process';
import {once} from 'node:events';
import {mkdir, readFile} from 'node:fs/promises';
import {createServer as createHttpServer, type RequestListener} from 'node:http';
import {createServer as createHttpsServer} from 'node:https';
import {createServer, type AddressInfo, type Socket} from 'node:net';
import {join} from 'node:path';
import {promisify} from 'node:util';
import type {Profile} from './browser/profile.ts';
import {html} from './site.ts';

const run = promisify(execFile);
const TLS_HANDSHAKE = 0x16;

export interface SecureSite {
  http: string;
  https: string;
  close(): void;
}

/** Makes a certificate for localhost, and trusts it in this profile alone. */
async function certify({userDataDir, env}: Profile): Promise<{key: Buffer; cert: Buffer}> {
  const [key, cert] = [join(env.HOME, 'localhost.key'), join(env.HOME, 'localhost.pem')];
  const [caKey, ca] = [join(env.HOME, 'ca.key'), join(env.HOME, 'ca.pem')];
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1'.split(' ');
  await run('openssl', [...request, '-subj', '/CN=Test TLS CA', '-keyout', caKey, '-out', ca]);
  await run('openssl', [
    ...[...request, '-subj', '/CN=localhost', '-keyout', key, '-out', cert, '-CA', ca, '-CAkey', caKey],
    ...['-addext', 'subjectAltName=DNS:localhost', '-addext', 'basicConstraints=CA:FALSE'],
  ]);
  // Firefox's database, and Chromium's.
  for (const folder of [userDataDir, join(env.HOME, '.pki', 'nssdb')]) {
    await mkdir(folder, {recursive: true});
    await run('certutil', ['-N', '-d', `sql:${folder}`, '--empty-password']);
    await run('certutil', ['-A', '-d', `sql:${folder}`, '-n', 'Test TLS CA', '-t', 'C,,', '-i', ca]);
  }
  return {key: await readFile(key), cert: await readFile(cert)};
}

/** Call it before the profile's first launch. */
export async function startSecureSite(profile: Profile): Promise<SecureSite> {
  const respond: RequestListener = (_request, response) =>
    response.setHeader('Content-Type', 'text/html').end(html(''));
  const [plain, secure] = [createHttpServer(respond), createHttpsServer(await certify(profile), respond)];
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket.on('error', () => socket.destroy()));
    socket.once('data', (first: Buffer) => {
      socket.pause().unshift(first);
      (first[0] === TLS_HANDSHAKE ? secure : plain).emit('connection', socket);
      process.nextTick(() => socket.resume());
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const {port} = server.address() as AddressInfo;
  return {
    http: `http://localhost:${port}`,
    https: `https://localhost:${port}`,
    close(): void {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
