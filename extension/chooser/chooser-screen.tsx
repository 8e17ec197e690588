import type {VNode} from 'preact';
import {useMemo, useState} from 'preact/hooks';
import type {Approval} from '../../core/messages/window.ts';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {KeyList} from '../keys/key-panel.tsx';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {Disclosure} from './disclosure.tsx';
import {Durations} from './durations.tsx';
import {isSecret, useChoice} from './use-choice.ts';
import './chooser.css';

export function ChooserScreen({prompt: {site, durations}, state, send}: ScreenProps<'choose'>): VNode {
  const {picked, preselectedId, toggle} = useChoice(state.offers);
  const [duration, setDuration] = useState(durations[0] ?? 'visit');
  const hasChoice = state.offers.some((offer) => !offer.unsuitable);
  // A card that is put in may change what is preselected, and the person must have time to see that.
  const armed = useArmed(hasChoice, preselectedId);

  function allow({pin, confirmedLastTry}: Pick<Approval, 'pin' | 'confirmedLastTry'>): void {
    send({type: 'allow', offers: picked.map(({id}) => id), duration, pin, confirmedLastTry});
  }

  const secret = picked.find(isSecret);
  const secretState = useMemo(() => ({...state, offers: secret ? [secret] : []}), [state, secret]);
  const unlocking = useKeyUse(secretState, armed, allow);
  const approve = secret
    ? {enabled: unlocking.canApprove, run: unlocking.approve}
    : {
        enabled: armed && picked.length > 0 && !unlocking.busy,
        run: (): void => allow({pin: null, confirmedLastTry: false}),
      };

  return (
    <Frame
      title={t('chooseTitle')}
      lead={t('chooseLead')}
      site={site}
      send={send}
      approve={{label: t('allow'), ...approve}}
      pinned={
        <>
          {hasChoice && (
            <Durations durations={durations} chosen={duration} frozen={unlocking.busy} onChoose={setDuration} />
          )}
          <PinPanel use={unlocking} />
        </>
      }
    >
      <KeyList
        heading={t('chooseHeading')}
        state={state}
        type="checkbox"
        picked={picked}
        frozen={unlocking.busy}
        onSelect={toggle}
      />
      {hasChoice && <Disclosure picked={picked} />}
    </Frame>
  );
}
