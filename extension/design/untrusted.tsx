import type {VNode} from 'preact';
import {revealHidden} from '../../core/text/reveal.ts';
import {t} from '../i18n/messages.ts';
import './untrusted.css';

interface HiddenRun {
  codePoint: number;
  abbreviation?: string;
  count: number;
}

/** A run of one hidden character is one mark, so that padding with them cannot bury the text. */
function toRuns(text: string): (string | HiddenRun)[] {
  const runs: (string | HiddenRun)[] = [];
  for (const part of revealHidden(text)) {
    const last = runs.at(-1);
    if (typeof part === 'string') runs.push(part);
    else if (typeof last === 'object' && last.codePoint === part.codePoint) last.count += 1;
    else runs.push({...part, count: 1});
  }
  return runs;
}

function mark({codePoint, abbreviation, count}: HiddenRun): VNode {
  const code = `U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}`;
  return (
    <mark class="hidden-character" title={t('hiddenCharacter', code)}>
      {`${abbreviation ? `${abbreviation} ` : ''}${code}${count > 1 ? ` ×${count}` : ''}`}
    </mark>
  );
}

/** Text from a page or a certificate: hidden characters are marked, and it cannot reorder its neighbours. */
export function Untrusted({text}: {text: string}): VNode {
  return <bdi>{toRuns(text).map((run) => (typeof run === 'string' ? run : mark(run)))}</bdi>;
}
