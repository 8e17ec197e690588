import {Readable} from 'node:stream';
import {afterAll, beforeAll, describe, expect, onTestFinished, test} from 'vitest';
import {encodeFrame, readFrames} from '../../native-host/messaging/framing.ts';
import {version} from '../../package.json';
import {frame, HostClient} from '../support/host-client.ts';
import {hostProcesses} from '../support/processes.ts';
import {createSoftHsm} from '../support/softhsm.ts';

const HELLO = {protocol: 1, version};
const PIN = '73915824';
const SIGN = {
  token: 'absent',
  publicKey: 'AAAA',
  pin: PIN,
  confirmedLastTry: false,
  inputs: [{scheme: 'Ed25519', data: 'AAAA'}],
};

function startHost(env?: NodeJS.ProcessEnv) {
  const host = new HostClient(env);
  onTestFinished(async () => void (await host.close()));
  return host;
}

describe('framing', () => {
  test('finds the same frames whatever the size of the chunks', async () => {
    const bodies = ['{"name":"Zoë"}', '', '[1]'];
    const bytes = Buffer.concat(bodies.map(frame));
    for (let size = 1; size <= bytes.length; size++) {
      const chunks = [];
      for (let start = 0; start < bytes.length; start += size) chunks.push(bytes.subarray(start, start + size));
      const found = [];
      for await (const body of readFrames(Readable.from(chunks))) found.push(body.toString());
      expect(found).toEqual(bodies);
    }
  });

  test('writes no reply over 1 MiB', () => {
    expect(encodeFrame('x'.repeat(2 ** 20 - 2))).toHaveLength(4 + 2 ** 20);
    expect(() => encodeFrame('x'.repeat(2 ** 20 - 1))).toThrow('over the limit');
  });
});

describe('a running host', () => {
  let host: HostClient;
  let lastId = 0;
  beforeAll(() => void (host = new HostClient()));
  afterAll(() => host.close());

  function ask(method: string, params: unknown = {}, protocol = 1) {
    host.write(frame({protocol, id: ++lastId, method, params}));
    return host.outcome(lastId);
  }

  test.each([2, 10])('waits for the rest of a frame that is cut after %i bytes', async (cut) => {
    const hello = (id: number) => frame({protocol: 1, id, method: 'hello', params: {}});
    const [first, second] = [++lastId, ++lastId];
    host.write(Buffer.concat([hello(first), hello(second).subarray(0, cut)]));
    await host.outcome(first);
    host.write(hello(second).subarray(cut));
    expect(await host.outcome(second)).toEqual({type: 'result', id: second, result: HELLO});
  });

  test('answers bad JSON without quoting it, and goes on', async () => {
    host.write(frame(`{"pin": x${PIN}}`));
    const error = {reason: 'invalid-argument', message: 'The message is not JSON.'};
    expect(await host.outcome(0)).toEqual({type: 'error', id: 0, error});
    expect(await host.call('hello', {})).toEqual(HELLO);
  });

  test.each(['format', 'constructor'])('has no method %s', async (method) => {
    const error = {reason: 'host-outdated', message: `This host has no method "${method}".`};
    expect(await ask(method)).toMatchObject({error});
  });

  test('answers only hello in another version of the protocol', async () => {
    expect(await ask('hello', {}, 2)).toMatchObject({result: HELLO});
    expect(await ask('watch', {}, 2)).toMatchObject({error: {reason: 'host-outdated'}});
  });

  test.each([
    ['params.pin', {...SIGN, pin: Number(PIN)}],
    ['params.pin', {...SIGN, pin: PIN.repeat(33)}],
    ['params.confirmedLastTry', {...SIGN, confirmedLastTry: PIN}],
    ['params.inputs', {...SIGN, inputs: []}],
    ['params.inputs', {...SIGN, inputs: Array(501).fill(SIGN.inputs[0])}],
    ['params.inputs.0.scheme', {...SIGN, inputs: [{scheme: PIN, data: ''}]}],
    ['params', PIN],
  ])('names a bad %s and never quotes the PIN (%#)', async (path, params) => {
    const error = {reason: 'invalid-argument', message: `${path} is missing or not valid.`};
    expect(await ask('sign', params)).toMatchObject({error});
    expect(JSON.stringify(host.replies) + host.stderr).not.toContain(PIN);
  });

  test('says that an unknown token is not there', async () => {
    expect(await ask('sign', SIGN)).toMatchObject({error: {reason: 'card-removed'}});
  });

  test('ends a canceled request once, however often it is canceled', async () => {
    const watch = host.start('watch', {});
    expect(await watch.until(({complete}) => complete)).toMatchObject({tokens: [], problems: []});
    expect(await watch.cancel()).toEqual({});
    await expect(watch.result).rejects.toMatchObject({reason: 'aborted'});
    expect(await watch.cancel()).toEqual({});
    expect(host.replies.filter(({id}) => id === watch.id).map(({type}) => type)).toEqual(['update', 'error']);
  });

  test('refuses the id of an open request', async () => {
    const watch = host.start('watch', {});
    host.write(frame({protocol: 1, id: watch.id, method: 'hello', params: {}}));
    const refusal = await host.reply((reply) => reply.type === 'error' && reply.error.message.includes('still open'));
    expect(refusal).toMatchObject({id: 0, error: {reason: 'invalid-argument'}});
    await watch.cancel();
    await expect(watch.result).rejects.toMatchObject({reason: 'aborted'});
  });
});

describe('the end of the host', () => {
  test('comes at a frame over 64 MiB, before its body', async () => {
    const host = startHost();
    const header = Buffer.alloc(4);
    header.writeUInt32LE(64 * 2 ** 20 + 1);
    host.write(header);
    expect(await host.outcome(0)).toMatchObject({error: {reason: 'too-large'}});
    expect(await host.exited).toBe(1);
  });

  test('comes at the end of its input, and leaves no process', async () => {
    const softHsm = await createSoftHsm([]);
    onTestFinished(() => softHsm.remove());
    const host = startHost(softHsm.env);
    const watch = host.start('watch', {});
    await watch.until(({complete}) => complete);
    expect(hostProcesses(host.home).filter(({pid}) => pid !== host.pid)).toHaveLength(1);
    expect(await host.close()).toBe(0);
    await expect(watch.result).rejects.toMatchObject({reason: 'aborted'});
    await expect.poll(() => hostProcesses(host.home)).toEqual([]);
  });
});
