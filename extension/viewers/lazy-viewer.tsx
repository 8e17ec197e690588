import type {ComponentType, VNode} from 'preact';
import {useLayoutEffect, useState} from 'preact/hooks';
import {messageOf} from '../../core/errors.ts';
import {t} from '../i18n/messages.ts';
import type {ViewerProps} from './viewer.ts';

type Viewer = ComponentType<ViewerProps>;

/** Without `percent`, the bar shows only that work goes on. */
export function Loading({percent}: {percent?: number}): VNode {
  return (
    <label class="document-sheet document-loading muted">
      {t('documentLoading')}
      {percent === undefined ? <progress key="busy" /> : <progress max={100} value={percent} />}
    </label>
  );
}

/** A viewer whose code is loaded only by a window that needs it. */
export function lazyViewer(load: () => Promise<Viewer>): Viewer {
  return function LazyViewer(props: ViewerProps): VNode {
    const [loaded, setLoaded] = useState<{Viewer: Viewer}>();
    useLayoutEffect(() => {
      load().then(
        (Viewer) => setLoaded({Viewer}),
        (error: unknown) => props.onFailure(messageOf(error)),
      );
    }, []);
    return loaded ? <loaded.Viewer {...props} /> : <Loading />;
  };
}
