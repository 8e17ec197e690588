import type {VNode} from 'preact';
import type {GrantDuration} from '../../core/messages/window.ts';
import {t, type MessageKey} from '../i18n/messages.ts';

const WORDS: Record<GrantDuration, {name: MessageKey; hint: MessageKey}> = {
  visit: {name: 'durationVisit', hint: 'durationVisitHint'},
  'until-revoked': {name: 'durationUntilRevoked', hint: 'durationUntilRevokedHint'},
};

interface DurationsProps {
  durations: GrantDuration[];
  chosen: GrantDuration;
  frozen: boolean;
  onChoose: (duration: GrantDuration) => void;
}

export function Durations({durations, chosen, frozen, onChoose}: DurationsProps): VNode {
  return (
    <div class="durations" role="radiogroup" aria-label={t('durationHeading')} aria-describedby="duration-hint">
      {durations.map((duration) => (
        <label key={duration}>
          <input
            type="radio"
            name="duration"
            checked={duration === chosen}
            disabled={frozen}
            onChange={() => onChoose(duration)}
          />
          {t(WORDS[duration].name)}
        </label>
      ))}
      <p class="muted" id="duration-hint">
        {t(WORDS[chosen].hint)}
      </p>
    </div>
  );
}
