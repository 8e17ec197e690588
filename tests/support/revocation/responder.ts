// `openssl ocsp` as a responder. It works on files, since with -port it would listen on every interface.
import {execFileSync} from 'node:child_process';
import {mkdtempSync, readFileSync, rmSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import * as x509 from '@peculiar/asn1-x509';
import {extension, type Party} from '../certificate-maker.ts';
import {toPem} from '../pki.ts';
import {serialOf} from './crl-maker.ts';

export interface Responder {
  ca: Buffer;
  signer: [Party, certificate: Buffer];
  good?: Buffer[];
  revoked?: Buffer[];
  /** By default the answer holds for an hour. */
  flags?: string[];
}

export function responderAt(...addresses: string[]): x509.Extension {
  const access = addresses.map((uniformResourceIdentifier) => {
    const accessLocation = new x509.GeneralName({uniformResourceIdentifier});
    return new x509.AccessDescription({accessMethod: x509.id_ad_ocsp, accessLocation});
  });
  return extension(x509.id_pe_authorityInfoAccess, new x509.AuthorityInfoAccessSyntax(access), false);
}

function ocsp(args: string[], files: Record<string, string | Buffer>): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), 'cardsign-ocsp-'));
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
    execFileSync('openssl', ['ocsp', ...args], {cwd, stdio: 'pipe'});
    return readFileSync(join(cwd, 'out'));
  } finally {
    rmSync(cwd, {recursive: true});
  }
}

export function opensslRequest(certificate: Buffer, ca: Buffer, flags = ['-no_nonce']): Buffer {
  return ocsp([...flags, '-issuer', 'ca', '-cert', 'leaf', '-reqout', 'out'], {
    ca: toPem(ca),
    leaf: toPem(certificate),
  });
}

export function opensslResponse(request: Buffer, responder: Responder): Buffer {
  const {ca, signer, good = [], revoked = [], flags = ['-nmin', '60']} = responder;
  const line = (state: string, revocation: string) => (certificate: Buffer) => {
    const serial = serialOf(certificate).toString('hex').toUpperCase();
    return `${state}\t491231000000Z\t${revocation}\t${serial}\tunknown\t/CN=${serial}\n`;
  };
  const index = [...good.map(line('V', '')), ...revoked.map(line('R', '200102030405Z,keyCompromise'))].join('');
  const key = signer[0].key.export({type: 'pkcs8', format: 'pem'});
  return ocsp([...'-index index -CA ca -rsigner signer -rkey key -reqin request -respout out'.split(' '), ...flags], {
    index,
    ca: toPem(ca),
    signer: toPem(signer[1]),
    key,
    request,
  });
}
