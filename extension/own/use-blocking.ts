import {useState} from 'preact/hooks';
import type {Failure} from '../../core/errors.ts';
import type {SetBlocked, SiteParams} from '../../core/messages/own/sites.ts';
import {call} from './call.ts';

interface Blocking {
  setBlocked: (site: SiteParams, blocked: boolean) => void;
  failure?: Failure;
}

export function useBlocking(): Blocking {
  const [failure, setFailure] = useState<Failure>();
  return {
    failure,
    setBlocked({origin, isPrivate}, blocked): void {
      void call<SetBlocked>('setBlocked', {site: {origin, isPrivate}, blocked}).then((outcome) =>
        setFailure(outcome.type === 'error' ? outcome.error : undefined),
      );
    },
  };
}
