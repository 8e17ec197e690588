import type {VNode} from 'preact';
import {useRef, useState} from 'preact/hooks';
import type {PendingKeySummary, WatchPendingKeys} from '../../../core/messages/own/pending-keys.ts';
import {Untrusted} from '../../design/untrusted.tsx';
import {formatDate} from '../../i18n/format.ts';
import {t} from '../../i18n/messages.ts';
import {FailureNotice} from '../../own/failure-notice.tsx';
import {useWatch} from '../../own/use-watch.ts';
import {Deletion} from './deletion.tsx';

interface RowProps {
  pending: PendingKeySummary;
  number: number;
  isOpen: boolean;
  setOpen: (isOpen: boolean) => void;
}

function PendingRow({pending, number, isOpen, setOpen}: RowProps): VNode {
  const {request, place, keepsKey} = pending;
  const opener = useRef<HTMLButtonElement>(null);
  const asker = request?.site.origin ?? t('waitingUnclaimed');
  const notes = [
    request && t('waitingAsked', request.keyType, formatDate(request.created)),
    request?.site.isPrivate && t('waitingPrivate'),
    keepsKey && t('waitingRenewal'),
    place.kind === 'software' ? t('tokenSoftware') : place.label,
  ];

  function cancel(): void {
    setOpen(false);
    opener.current?.focus();
  }

  return (
    <li class="stack">
      <div class="row">
        <div>
          <h3 dir="ltr">{asker}</h3>
          <p>
            <Untrusted text={request?.subject ?? place.keyLabel ?? ''} />
          </p>
          <p class="muted">
            <Untrusted text={notes.filter(Boolean).join(' · ')} />
          </p>
        </div>
        <button
          type="button"
          class="button"
          ref={opener}
          aria-label={t('waitingDeleteNamed', number, asker)}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          {t('deleteKey')}
        </button>
      </div>
      {isOpen && <Deletion pending={pending} onCancel={cancel} />}
    </li>
  );
}

export function PendingKeys(): VNode {
  const {value: keys, failure} = useWatch<WatchPendingKeys>('watchPendingKeys', null);
  // One at a time, so that there is one field for a PIN.
  const [openId, setOpenId] = useState<string>();
  return (
    <>
      <p class="muted" role="status">
        {keys && t(keys.length > 0 ? 'waitingSome' : 'waitingNone')}
      </p>
      {keys && keys.length > 0 && (
        <ul class="rows">
          {keys.map((pending, index) => {
            const id = JSON.stringify([pending.request?.site, pending.publicKey]);
            const setOpen = (isOpen: boolean): void => setOpenId(isOpen ? id : undefined);
            return (
              <PendingRow key={id} pending={pending} number={index + 1} isOpen={id === openId} setOpen={setOpen} />
            );
          })}
        </ul>
      )}
      <FailureNotice failure={failure} />
    </>
  );
}
