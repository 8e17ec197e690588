import {describe, expect, test} from 'vitest';
import {parseCertificate} from '../../../core/certificates/certificate.ts';
import {matchesCriteria, parseCriteria, type Matchable} from '../../../core/keys/criteria.ts';
import {needsChooser} from '../../../core/keys/needs-chooser.ts';
import type {KeyInfo} from '../../../core/messages/page/keys.ts';
import {intermediate, issue} from '../../support/pki.ts';
import {outcomeOf} from './outcome.ts';

function key(name: string, algorithm: KeyInfo['algorithm'], usages: KeyInfo['usages'], more = {}): Matchable {
  const plain = {type: 'private', extractable: false, temporary: false} as const;
  return {info: {...plain, id: `id:${name}`, name, algorithm, usages, certificates: [], ...more}};
}

const OAEP = {name: 'RSA-OAEP', hash: 'SHA-256', modulusLength: 2048};
const chain = [(await issue({key: 'p256'})).certificate, intermediate.certificate].map(parseCertificate);
const KEYS = [
  key('oaep', OAEP, ['decrypt'], {extractable: true, publicKey: {spki: '', usages: ['encrypt']}}),
  key('passing', OAEP, ['decrypt'], {extractable: true, temporary: true}),
  key('cbc', {name: 'AES-CBC', length: 128}, ['encrypt']),
  key('gcm', {name: 'AES-GCM', length: 256}, ['encrypt']),
  key('AuthKey', {name: 'HMAC', hash: 'SHA-256'}, ['sign']),
  {...key('card', {name: 'RSA', modulusLength: 3072}, ['sign', 'decrypt']), chain},
];
const ROOT_NAME = 'CN=Test Root CA,O=Cardsign Tests';
const matching = (given: object): Matchable[] => KEYS.filter((each) => matchesCriteria(parseCriteria(given), each));

describe('criteria', () => {
  test.each<[object, string]>([
    [{}, 'oaep passing cbc gcm AuthKey card'],
    [{algorithm: 'RSA', mode: 'OAEP', extractable: true, temporary: false}, 'oaep'],
    [{algorithm: 'AES', mode: 'CBC'}, 'cbc'],
    [{algorithm: 'aes'}, 'cbc gcm'],
    [{mode: 'gcm'}, 'gcm'],
    [{algorithm: 'HMAC'}, 'AuthKey'],
    [{algorithm: 'HS384'}, ''],
    [{algorithm: 'PS256'}, 'card'],
    [{algorithm: {name: 'AES-GCM', length: 128}}, ''],
    [{algorithm: {name: 'RSA-OAEP', modulusLength: 3072}}, 'card'],
    [{algorithm: {name: 'RSA-OAEP', params: {hash: {name: 'SHA-1'}}}}, 'card'],
    [{operation: 'encrypt'}, 'oaep cbc gcm'],
    [{operation: 'sign', mode: 'OAEP'}, ''],
    [{id: ['id:cbc', 'id:card']}, 'cbc card'],
    [{id: 'id:c*'}, 'cbc card'],
    [{id: []}, ''],
    [{name: 'AuthKey'}, 'AuthKey'],
    [{name: 'authkey'}, ''],
    [{name: '*Key'}, ''],
    [{name: ''}, ''],
    [{certificate: {issuer: [ROOT_NAME]}}, 'card'],
    [{certificate: {issuer: ['CN=Another CA']}}, ''],
    [{certificate: {issuer: []}}, ''],
  ])('%j finds "%s"', (given, names) => {
    expect(
      matching(given)
        .map(({info}) => info.name)
        .join(' '),
    ).toBe(names);
  });

  test.each<unknown>([
    null,
    [],
    {nmae: 'cbc'},
    {constructor: 'cbc'},
    {name: null},
    {id: [1]},
    {extractable: 'false'},
    {operation: 'Sign'},
    {mode: 'ECB'},
    {algorithm: 'AES', mode: 'OAEP'},
    {algorithm: 'DSA'},
    {algorithm: 'SHA-256'},
    {algorithm: {name: 'AES-GCM', lenght: 128}},
    {certificate: {}},
    {certificate: {issuer: [ROOT_NAME], subject: 'CN=Alice'}},
  ])('%j is a TypeError', (given) => {
    expect(outcomeOf(() => parseCriteria(given))).toMatch(/^invalid-argument: /);
  });

  test.each<[object, boolean]>([
    [{name: 'unknown'}, true],
    [{name: 'AuthKey'}, false],
    [{algorithm: 'AES'}, false],
    [{algorithm: 'EC'}, true],
    [{algorithm: 'EC', extractable: true}, false],
    [{algorithm: 'RSA', operation: 'encrypt'}, true],
    [{id: ['id:cbc', 'unknown']}, true],
    [{operation: 'sign'}, false],
  ])('%j opens the chooser: %s', (given, opens) => {
    const matches = matching(given).map(({info, chain}) => ({info, isOwn: !chain}));
    expect(needsChooser(parseCriteria(given), matches)).toBe(opens);
  });
});
