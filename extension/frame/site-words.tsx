import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import {ScrollArea} from '../design/scroll-area.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t} from '../i18n/messages.ts';

/** The page's own words, apart from the data and too small to push it out of sight. */
export function SiteWords({summary, name}: {summary?: string; name?: string}): VNode | null {
  const heading = useId();
  if (!summary && !name) return null;
  return (
    <section class="site-words">
      <h2 class="muted" id={heading}>
        {t('unverifiedHeading')}
      </h2>
      <ScrollArea labelledBy={heading}>
        {summary && (
          <p>
            <Untrusted text={summary} />
          </p>
        )}
        {name && (
          <p>
            <span class="muted">{t('unverifiedName')}</span> <Untrusted text={name} />
          </p>
        )}
      </ScrollArea>
    </section>
  );
}
