// GSA's ICAM test cards, from the public test data.
import {execFileSync} from 'node:child_process';
import {createPrivateKey, X509Certificate} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {sharedData} from '../shared-data.ts';
import type {CardContents} from './piv-objects.ts';

const FILES = {'9a': '9a-auth', '9c': '9c-sign', '9d': '9d-keymgmt', '9e': '9e-cardauth'};

/** `name` is the card's folder under piv/. */
export function icamCredentials(name = 'icam46-golden-piv'): CardContents {
  const slots = Object.entries(FILES).map(([slot, file]) => {
    const path = join(sharedData, 'piv', name, file);
    const key = execFileSync('openssl', [
      'pkcs12',
      '-legacy',
      '-in',
      `${path}.p12`,
      '-passin',
      'pass:',
      '-nocerts',
      '-noenc',
    ]);
    return [
      slot,
      {privateKey: createPrivateKey(key), certificate: new X509Certificate(readFileSync(`${path}.crt`)).raw},
    ] as const;
  });
  return Object.fromEntries(slots);
}
