import type {VNode} from 'preact';
import type {Failure} from '../../core/errors.ts';
import {Notice} from '../design/notice.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {t} from '../i18n/messages.ts';

/** For a failure that has no words of its own. */
export function FailureNotice({failure}: {failure?: Failure}): VNode | null {
  if (!failure) return null;
  return (
    <Notice tone="error">
      {t('pageFailure')} <Untrusted text={failure.message} />
    </Notice>
  );
}
