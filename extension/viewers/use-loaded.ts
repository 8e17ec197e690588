import {useLayoutEffect, useState} from 'preact/hooks';
import {messageOf} from '../../core/errors.ts';
import type {ViewerProps} from './viewer.ts';

/** Loads what a viewer shows, and reports when that is on screen or has failed. */
export function useLoaded<Value>(
  {bytes, onShown, onFailure}: ViewerProps,
  load: () => Promise<Value>,
): Value | undefined {
  const [value, setValue] = useState<Value>();

  useLayoutEffect(() => {
    let isWanted = true;
    load().then(
      (loaded) => isWanted && setValue(loaded),
      (error: unknown) => isWanted && onFailure(messageOf(error)),
    );
    return (): void => void (isWanted = false);
  }, [bytes]);

  useLayoutEffect(() => {
    if (value !== undefined) onShown();
  }, [value]);

  return value;
}
