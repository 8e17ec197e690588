import {PROTOCOL_VERSION, type HostResult} from '../../../core/messages/host.ts';
import {version} from '../../../package.json';

export function hello(): HostResult<'hello'> {
  return {protocol: PROTOCOL_VERSION, version};
}
