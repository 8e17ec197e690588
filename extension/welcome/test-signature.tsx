import type {VNode} from 'preact';
import {useEffect, useState} from 'preact/hooks';
import type {Reason} from '../../core/errors.ts';
import type {TestSignature} from '../../core/messages/own/cards.ts';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t, type MessageKey} from '../i18n/messages.ts';
import {FAILURE_WORDS} from '../keys/wording.ts';
import {call, type Outcome} from '../own/call.ts';
import {FailureNotice} from '../own/failure-notice.tsx';

type TestOutcome = Outcome<TestSignature['result']>;

const CANCELLATIONS: Reason[] = ['declined', 'window-closed'];
const TEST_FAILURE_WORDS: Partial<Record<Reason, MessageKey>> = {
  ...FAILURE_WORDS,
  'no-usable-key': 'testNoKey',
  'pin-locked': 'lockedCard',
  'request-pending': 'testPending',
  'signature-invalid': 'testInvalid',
};

function Result({outcome}: {outcome: TestOutcome}): VNode {
  if (outcome.type === 'result') {
    return (
      <Notice tone="success">
        {t('testPassed')} <Untrusted text={outcome.value.holder} />
      </Notice>
    );
  }
  if (CANCELLATIONS.includes(outcome.error.reason)) return <Notice tone="info">{t('testCanceled')}</Notice>;
  const words = TEST_FAILURE_WORDS[outcome.error.reason];
  return words ? <Notice tone="error">{t(words)}</Notice> : <FailureNotice failure={outcome.error} />;
}

export function TestSignatureSection({atOnce}: {atOnce: boolean}): VNode {
  const [state, setState] = useState<TestOutcome | 'running'>();

  function start(): void {
    if (state === 'running') return;
    setState('running');
    void call<TestSignature>('testSignature', {text: t('testText')}).then(setState);
  }

  useEffect(() => {
    if (atOnce) start();
  }, []);

  return (
    <>
      <p>{t('testBody')}</p>
      <button type="button" class="button" aria-disabled={state === 'running'} onClick={start}>
        {t('testStart')}
      </button>
      {state === 'running' ? <Notice tone="info">{t('testRunning')}</Notice> : state && <Result outcome={state} />}
    </>
  );
}
