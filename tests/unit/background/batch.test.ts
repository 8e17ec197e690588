import {sign} from 'node:crypto';
import {beforeEach, expect, test, vi} from 'vitest';
import {Batch} from '../../../background/batch/batch.ts';
import {recordSignatures} from '../../../background/history/history.ts';
import {recordDuty} from '../../../background/keys/cards/duties.ts';
import {toSignatureAlgorithm} from '../../../core/algorithms/signature.ts';
import {CardsignError} from '../../../core/errors.ts';
import {issue} from '../../support/pki.ts';

vi.mock('webextension-polyfill', () => ({default: {storage: {}}}));
vi.mock('../../../background/history/history.ts', () => ({recordSignatures: vi.fn(() => Promise.resolve())}));
vi.mock('../../../background/keys/cards/duties.ts', () => ({recordDuty: vi.fn(() => Promise.resolve())}));
beforeEach(() => void vi.clearAllMocks());

const {privateKey, publicKey} = await issue({key: 'p256'});
const NAMES = ['a', 'b', 'c', 'd'];

function jobOf(name: string, pades?: object) {
  const prepare = vi.fn(() => Promise.resolve({signingInput: Buffer.from(name), finish: () => `signed ${name}`}));
  return {shown: {pades}, content: name, prepare};
}

/** A card that answers with signatures over these texts, whatever it was asked. */
function batchOf(jobs: object[], texts: string[]) {
  const call = vi.fn((_method, _params, {onUpdate}) => {
    for (const [index, text] of texts.entries()) {
      const signature = sign('sha256', Buffer.from(text), {key: privateKey, dsaEncoding: 'ieee-p1363'});
      onUpdate({index, signature: signature.toString('base64')});
    }
    return Promise.resolve({});
  });
  return {batch: new Batch(jobs, {host: {call}}), call};
}

function attemptWith(choices: object[] = []) {
  const key = {publicKey: publicKey.export({type: 'spki', format: 'der'}).toString('base64')};
  return {
    candidate: {key, description: {id: 'key'}, chain: []},
    fit: {algorithm: toSignatureAlgorithm('ES256')},
    choices,
    signal: new AbortController().signal,
    reportProgress: vi.fn(),
  };
}

test.for([
  ['signature-invalid', ['a', 'b', 'not c', 'd']],
  ['host-failed', ['a', 'b']],
] as const)('after %s only the checked results leave, with one entry each in the history', async ([reason, texts]) => {
  const {batch} = batchOf(
    NAMES.map((name) => jobOf(name)),
    [...texts],
  );
  await expect(batch.signRest(attemptWith())).rejects.toMatchObject({reason});
  expect(await batch.finished()).toEqual(['signed a', 'signed b']);
  expect(vi.mocked(recordSignatures).mock.calls.map(([, , contents]) => contents)).toEqual([['a', 'b']]);
  expect(recordDuty).toHaveBeenCalledWith('key', 'sign');
});

test('an item that cannot be prepared ends the request by its index, before the PIN is sent', async () => {
  const jobs = NAMES.map((name) => jobOf(name));
  jobs[2].prepare.mockRejectedValue(new CardsignError('invalid-data', 'It is damaged.'));
  const {batch, call} = batchOf(jobs, NAMES);
  await expect(batch.signRest(attemptWith())).rejects.toThrow('items[2]: It is damaged.');
  expect(batch.fault.reason).toMatchObject({reason: 'invalid-data', details: {index: 2}});
  expect(call).not.toHaveBeenCalled();
});

test('a PDF that was prepared ahead is prepared again only if the person chose otherwise', async () => {
  const jobs = [jobOf('a', {}), jobOf('b', {}), jobOf('c')];
  const {batch} = batchOf(jobs, ['a', 'b', 'c']);
  batch.anticipate({algorithm: toSignatureAlgorithm('ES256'), keyId: 'key', chain: []});
  await vi.waitFor(() => expect(jobs[1].prepare).toHaveBeenCalled());
  expect(jobs[2].prepare).not.toHaveBeenCalled();
  await batch.signRest(attemptWith([{}, {field: 'Approver'}, {}]));
  expect(jobs.map(({prepare}) => prepare.mock.calls.length)).toEqual([1, 2, 1]);
});
