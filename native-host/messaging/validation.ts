/** A request may hold a PIN, so no error here quotes a value, as those of JSON.parse and valibot do. */
import * as v from 'valibot';
import {CardsignError} from '../../core/errors.ts';
import {HOST_METHODS, HostRequest, PROTOCOL_VERSION, type HostMethod} from '../../core/messages/host.ts';

/** The id of an error that belongs to no request. */
export const NO_REQUEST = 0;

export function parseJson(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    throw new CardsignError('invalid-argument', 'The message is not JSON.');
  }
}

export function idOf(message: unknown): number {
  return v.is(v.pick(HostRequest, ['id']), message) ? message.id : NO_REQUEST;
}

export function validate<S extends v.GenericSchema>(schema: S, value: unknown, name: string): v.InferOutput<S> {
  const parsed = v.safeParse(schema, value, {abortEarly: true});
  if (parsed.success) return parsed.output;
  const path = v.getDotPath(parsed.issues[0]);
  throw new CardsignError('invalid-argument', `${path ? `${name}.${path}` : name} is missing or not valid.`);
}

export function methodOf({protocol, method}: HostRequest): HostMethod {
  // `hello` is how the other side learns the version, so it is answered in any.
  if (protocol !== PROTOCOL_VERSION && method !== 'hello') {
    throw new CardsignError('host-outdated', `This host speaks protocol ${PROTOCOL_VERSION}, not ${protocol}.`);
  }
  if (!Object.hasOwn(HOST_METHODS, method)) {
    throw new CardsignError('host-outdated', `This host has no method ${JSON.stringify(method.slice(0, 64))}.`);
  }
  return method as HostMethod;
}
