// What other protocols have a key sign. A page that got such a signature could log in, or sign, elsewhere.
import {createHash, randomBytes} from 'node:crypto';

const sha256 = (data) => createHash('sha256').update(data).digest();
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (text) => Buffer.from(text, 'hex');
/** Wherever the protocol lets an attacker choose bytes, they are printable. */
const chosen = (length) => 'A'.repeat(length);

function sshString(value) {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(value.length);
  return join(length, value);
}

const sshUserauth = join(
  sshString(chosen(32)),
  [50],
  ...['root', 'ssh-connection', 'publickey'].map(sshString),
  [1],
  ...['rsa-sha2-256', chosen(279)].map(sshString),
);

export const LOGIN_PAYLOADS = {
  'TLS 1.3 CertificateVerify': join(' '.repeat(64), 'TLS 1.3, client CertificateVerify', [0], chosen(32)),
  'TLS 1.2 handshake messages': join(hex('01000f2d0303'), chosen(32), hex('000002c02f0100'), chosen(3844)),
  'SSH userauth': sshUserauth,
  SSHSIG: join('SSHSIG', ...['git', '', 'sha512', chosen(64)].map(sshString)),
  'CMS signed attributes': join(
    hex('314b301806092a864886f70d010903310b06092a864886f70d010701302f06092a864886f70d01090431220420'),
    chosen(32),
  ),
  'a TBS certificate': join(hex('3020a003020102020141300a06082a8648ce3d040302'), chosen(12)),
  'a Web eID login': join(sha256('https://bank.example'), sha256(randomBytes(32).toString('base64'))),
  'a bare digest': sha256('anything'),
};
