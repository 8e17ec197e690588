import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {t} from '../i18n/messages.ts';
import {Icon} from './icon.tsx';
import './scroll-area.css';

const SLACK_PX = 4;

interface ScrollAreaProps {
  /** The id of the heading that names it. */
  labelledBy: string;
  /** Its content may be wider than it is. */
  sideways?: boolean;
  children: ComponentChildren;
}

/** Says when there is more below, since many systems hide their scroll bars. */
export function ScrollArea({labelledBy, sideways = false, children}: ScrollAreaProps): VNode {
  const viewport = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  const [moreBelow, setMoreBelow] = useState(false);
  const [moreBeside, setMoreBeside] = useState(false);

  function measure(): void {
    if (!viewport.current) return;
    const {scrollHeight, scrollTop, clientHeight, scrollWidth, scrollLeft, clientWidth} = viewport.current;
    setOverflows(scrollHeight > clientHeight || (sideways && scrollWidth > clientWidth));
    setMoreBeside(sideways && scrollWidth - scrollLeft - clientWidth > SLACK_PX);
    setMoreBelow(scrollHeight - scrollTop - clientHeight > SLACK_PX);
  }

  function pageDown(): void {
    viewport.current?.scrollBy({top: viewport.current.clientHeight * 0.75});
  }

  function pageRight(): void {
    viewport.current?.scrollBy({left: viewport.current.clientWidth * 0.75});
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
        class={sideways ? 'scroll-viewport sideways' : 'scroll-viewport'}
        ref={viewport}
        role="group"
        aria-labelledby={labelledBy}
        tabIndex={overflows ? 0 : undefined}
        onScroll={measure}
      >
        <div>{children}</div>
      </div>
      {moreBeside && (
        <button type="button" class="scroll-more beside" tabIndex={-1} onClick={pageRight}>
          {t('moreBeside')}
          <Icon name="down" />
        </button>
      )}
      {moreBelow && (
        <button type="button" class="scroll-more" tabIndex={-1} onClick={pageDown}>
          {t('moreBelow')}
          <Icon name="down" />
        </button>
      )}
    </div>
  );
}
