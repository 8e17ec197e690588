import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {WatchCards} from '../../core/messages/own/cards.ts';
import {Certificates} from '../cards/card-words.tsx';
import {CheckRow} from '../cards/check-row.tsx';
import {checkCard, checkCertificate, checkHost, STARTING} from '../cards/checks.ts';
import {t} from '../i18n/messages.ts';
import {ProviderProblems} from '../keys/readiness.tsx';
import {FailureNotice} from '../own/failure-notice.tsx';
import {useWatch} from '../own/use-watch.ts';

function Checks(): VNode {
  const {value: state = STARTING, failure} = useWatch<WatchCards>('watchCards', null);
  const list = useRef<HTMLDivElement>(null);
  // It takes the place of the button that had the focus.
  useLayoutEffect(() => list.current?.focus({focusVisible: false}), []);

  if (failure) return <FailureNotice failure={failure} />;
  return (
    <>
      <div class="rows" ref={list} tabIndex={-1}>
        <CheckRow check={checkHost(state)} />
        <CheckRow check={checkCard(state)} />
        <CheckRow check={checkCertificate(state)}>
          <Certificates offers={state.cards.flatMap(({offers}) => offers)} />
        </CheckRow>
      </div>
      {state.problems.length > 0 && <ProviderProblems problems={state.problems} />}
    </>
  );
}

/** This page opens unasked, so it starts no host and reads no card until the person says so. */
export function Setup({atOnce}: {atOnce: boolean}): VNode {
  const [isAsked, setAsked] = useState(atOnce);
  if (isAsked) return <Checks />;
  return (
    <>
      <p>{t('setupBody')}</p>
      <button type="button" class="button primary" onClick={() => setAsked(true)}>
        {t('setupStart')}
      </button>
    </>
  );
}
