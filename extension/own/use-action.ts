import {useState} from 'preact/hooks';
import type {Failure} from '../../core/errors.ts';
import type {OwnMethod} from '../../core/messages/own/channel.ts';
import {call} from './call.ts';

export interface Action {
  run: <Method extends OwnMethod>(method: Method['name'], params: Method['params']) => void;
  /** Of the last call. */
  failure?: Failure;
}

/** For a change whose success a watch will show. */
export function useAction(): Action {
  const [failure, setFailure] = useState<Failure>();
  return {
    failure,
    run(method, params): void {
      void call(method, params).then((outcome) => setFailure(outcome.type === 'error' ? outcome.error : undefined));
    },
  };
}
