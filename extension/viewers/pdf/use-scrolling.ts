import type {RefObject} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';

export interface Scrolling {
  /** Of a page, in CSS pixels. */
  width: number;
  /** From 0: the page that is being read, and the range of those worth drawing. */
  current: number;
  first: number;
  last: number;
}

/** Where the reader is in `list`, whose children are the pages. A new size keeps the same place in the middle. */
export function useScrolling(list: RefObject<HTMLElement | null>): Scrolling {
  const [scrolling, setScrolling] = useState<Scrolling>({width: 0, current: 0, first: 0, last: -1});
  const middle = useRef({x: 0.5, y: 0});

  useLayoutEffect(() => {
    const content = list.current;
    const viewport = content?.closest<HTMLElement>('.scroll-viewport');
    if (!content || !viewport) return undefined;
    const pages = [...content.children] as HTMLElement[];
    const pageAt = (y: number): number =>
      Math.max(
        pages.findLastIndex((page) => page.offsetTop <= y),
        0,
      );

    const measure = (): void => {
      const {scrollTop, scrollLeft, scrollHeight, scrollWidth, clientHeight, clientWidth} = viewport;
      middle.current = {
        x: (scrollLeft + clientWidth / 2) / scrollWidth,
        y: scrollTop === 0 ? 0 : (scrollTop + clientHeight / 2) / scrollHeight,
      };
      const isAtEnd = scrollTop > 0 && scrollHeight - scrollTop - clientHeight < 2;
      const next = {
        width: pages[0]?.offsetWidth ?? 0,
        current: isAtEnd ? pages.length - 1 : pageAt(scrollTop + Math.min(clientHeight / 3, 100)),
        first: pageAt(scrollTop - clientHeight),
        last: pageAt(scrollTop + 2 * clientHeight),
      };
      setScrolling((before) => (JSON.stringify(before) === JSON.stringify(next) ? before : next));
    };

    let listWidth = content.offsetWidth;
    const observer = new ResizeObserver(() => {
      const {scrollHeight, scrollWidth, clientHeight, clientWidth} = viewport;
      const {x, y} = middle.current;
      const width = content.offsetWidth;
      if (width !== listWidth)
        viewport.scrollTo(x * scrollWidth - clientWidth / 2, y * scrollHeight - clientHeight / 2);
      listWidth = width;
      measure();
    });
    observer.observe(viewport);
    observer.observe(content);
    viewport.addEventListener('scroll', measure);
    measure();
    return (): void => observer.disconnect();
  }, []);

  return scrolling;
}
