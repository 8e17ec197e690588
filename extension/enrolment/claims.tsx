import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {ScrollArea} from '../design/scroll-area.tsx';
import {Untrusted} from '../design/untrusted.tsx';

/** What a page claims, part by part, in a box that cannot push the rest out of sight. */
export function Claims({heading, rows}: {heading: string; rows: [term: string, value: string][]}): VNode {
  const headingId = useId();
  return (
    <section class="site-words enrol-claims">
      <h2 class="muted" id={headingId}>
        {heading}
      </h2>
      <ScrollArea labelledBy={headingId}>
        <dl>
          {rows.map(([term, value], index) => (
            <div key={index}>
              <dt class="muted">{term}</dt>
              <dd>
                <Untrusted text={value} />
              </dd>
            </div>
          ))}
        </dl>
      </ScrollArea>
    </section>
  );
}
