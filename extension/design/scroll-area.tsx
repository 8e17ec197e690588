import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {t} from '../i18n/messages.ts';
import {Icon} from './icon.tsx';
import './scroll-area.css';

const SLACK_PX = 4;

interface ScrollAreaProps {
  /** The id of the heading that names it. */
  labelledBy: string;
  children: ComponentChildren;
}

/** Says when there is more below, since many systems hide their scroll bars. */
export function ScrollArea({labelledBy, children}: ScrollAreaProps): VNode {
  const viewport = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  const [moreBelow, setMoreBelow] = useState(false);

  function measure(): void {
    if (!viewport.current) return;
    const {scrollHeight, scrollTop, clientHeight} = viewport.current;
    setOverflows(scrollHeight > clientHeight);
    setMoreBelow(scrollHeight - scrollTop - clientHeight > SLACK_PX);
  }

  function pageDown(): void {
    viewport.current?.scrollBy({top: viewport.current.clientHeight * 0.75});
  }

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    for (const element of [viewport.current, viewport.current?.firstElementChild]) {
      if (element) observer.observe(element);
    }
    measure();
    return (): void => observer.disconnect();
  }, []);

  return (
    <div class="scroll-area">
      <div
        class="scroll-viewport"
        ref={viewport}
        role="group"
        aria-labelledby={labelledBy}
        tabIndex={overflows ? 0 : undefined}
        onScroll={measure}
      >
        <div>{children}</div>
      </div>
      {moreBelow && (
        <button type="button" class="scroll-more" tabIndex={-1} onClick={pageDown}>
          {t('moreBelow')}
          <Icon name="down" />
        </button>
      )}
    </div>
  );
}
