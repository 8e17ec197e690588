import type {VNode} from 'preact';
import {useState} from 'preact/hooks';
import {BACKUP_PASSWORD} from '../../core/messages/importing.ts';
import {Notice} from '../design/notice.tsx';
import {t} from '../i18n/messages.ts';

const FIELDS = [
  {name: 'password', label: 'backupPassword'},
  {name: 'repeated', label: 'backupRepeat'},
] as const;

interface Entry {
  isWanted: boolean;
  password: string;
  repeated: string;
  complaint?: string;
}

export interface BackupChoice extends Entry {
  change: (part: Partial<Entry>) => void;
  /** Says what is wrong with the passwords, if anything is. */
  check: () => boolean;
}

function complaintAbout({isWanted, password, repeated}: Entry): string | undefined {
  if (!isWanted) return undefined;
  if (password.length < BACKUP_PASSWORD.minLength) return t('backupPasswordShort', BACKUP_PASSWORD.minLength);
  return password === repeated ? undefined : t('backupPasswordsDiffer');
}

export function useBackupChoice(isOffered: boolean): BackupChoice {
  const [entered, setEntered] = useState<Entry>({isWanted: true, password: '', repeated: ''});
  const entry = {...entered, isWanted: isOffered && entered.isWanted};
  const change = (part: Partial<Entry>): void => setEntered((before) => ({...before, complaint: undefined, ...part}));
  function check(): boolean {
    const complaint = complaintAbout(entry);
    change({complaint});
    return complaint === undefined;
  }
  return {...entry, change, check};
}

export function BackupFields({choice, frozen}: {choice: BackupChoice; frozen: boolean}): VNode {
  return (
    <div class="backup-fields">
      <label class="pin-confirm">
        <input
          type="checkbox"
          checked={choice.isWanted}
          disabled={frozen}
          onChange={(event) => choice.change({isWanted: event.currentTarget.checked})}
        />
        {t('backupWanted')}
      </label>
      {choice.isWanted && (
        <>
          {FIELDS.map(({name, label}) => (
            <label class="backup-field" key={name}>
              {t(label)}
              <input
                class="field"
                type="password"
                autocomplete="one-time-code"
                maxLength={BACKUP_PASSWORD.maxLength}
                value={choice[name]}
                readOnly={frozen}
                aria-invalid={choice.complaint !== undefined}
                onInput={(event) => choice.change({[name]: event.currentTarget.value})}
              />
            </label>
          ))}
          {choice.complaint ? (
            <Notice tone="error">{choice.complaint}</Notice>
          ) : (
            <p class="muted">{t('backupAdvice', BACKUP_PASSWORD.minLength)}</p>
          )}
        </>
      )}
    </div>
  );
}
