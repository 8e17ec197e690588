import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Notice} from '../design/notice.tsx';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {EscrowWarning} from './escrow-warning.tsx';
import {NewPinPanel, useNewPin} from './new-pin.tsx';
import {isRenewal, Places} from './places.tsx';
import {RequestSummary} from './request-summary.tsx';
import './enrolment.css';

function meaningOf(renews: boolean, keys: number): string {
  if (renews) return t('enrolMeaningRenewal');
  return keys > 1 ? t('enrolMeaningNewSeveral', keys) : t('enrolMeaningNew');
}

function RequestScreen({prompt: {site, enrolment}, state, send}: ScreenProps<'enrol'>): VNode {
  const use = useKeyUse(state, useArmed(true), send);
  const newPin = useNewPin(use);
  const {selected, busy} = use;
  const renewed = selected && isRenewal(selected) ? selected : undefined;
  const renews = enrolment.isRenewal || renewed !== undefined;
  const choosesPin = selected?.enrolment === 'new-token' && !busy;
  return (
    <Frame
      title={t('enrolTitle')}
      lead={t('enrolLead')}
      site={site}
      send={send}
      approve={{
        label: t(renews ? 'sign' : 'allow'),
        enabled: use.canApprove,
        run: choosesPin ? newPin.approve : use.approve,
      }}
      pinned={
        <>
          {renewed?.enrolment === 'read-only-renewal' && <Notice tone="info">{t('enrolRenewReadOnly')}</Notice>}
          {choosesPin ? <NewPinPanel use={use} newPin={newPin} /> : <PinPanel use={use} />}
          {busy && !renews && <p class="muted">{t('enrolMakingKeys')}</p>}
        </>
      }
    >
      <p>{meaningOf(renews, enrolment.keys.length)}</p>
      <RequestSummary enrolment={enrolment} renewedType={renewed?.key.keyType} />
      <Places enrolment={enrolment} use={use} />
    </Frame>
  );
}

/** Where a key is to be escrowed, nothing can be approved before that has been accepted by itself. */
export function EnrolScreen(props: ScreenProps<'enrol'>): VNode {
  const {site, enrolment} = props.prompt;
  const [isAccepted, setAccepted] = useState(false);
  const authority = enrolment.unverifiedAuthority;
  if (!authority || isAccepted) return <RequestScreen {...props} />;
  return <EscrowWarning site={site} authority={authority} send={props.send} onAccept={() => setAccepted(true)} />;
}
