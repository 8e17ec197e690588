import {useEffect, useState} from 'preact/hooks';
import type {OwnFailure, OwnMethod} from '../../core/messages/own/channel.ts';
import {call} from './call.ts';

const RETRY_MS = 1000;

export interface Watched<Value> {
  value?: Value;
  failure?: OwnFailure;
}

/** The latest update of a watch, which starts again when it fails or the background is stopped. */
export function useWatch<Method extends OwnMethod>(
  method: Method['name'],
  params: Method['params'],
): Watched<Method['update']> {
  const [watched, setWatched] = useState<Watched<Method['update']>>({});

  useEffect(() => {
    const lifetime = new AbortController();
    const {signal} = lifetime;
    async function watch(): Promise<void> {
      while (!signal.aborted) {
        const outcome = await call<Method>(method, params, {signal, onUpdate: (value) => setWatched({value})});
        if (outcome.type === 'error' && outcome.error.reason !== 'extension-stopped') {
          setWatched({failure: outcome.error});
        }
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
    void watch();
    return (): void => lifetime.abort();
  }, [method, JSON.stringify(params)]);

  return watched;
}
