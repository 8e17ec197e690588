import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import type {ScreenProps} from '../consent/screen-props.ts';
import {Notice} from '../design/notice.tsx';
import {saveFile} from '../design/save-file.ts';
import {ScrollArea} from '../design/scroll-area.tsx';
import {Untrusted} from '../design/untrusted.tsx';
import {Frame} from '../frame/frame.tsx';
import {useArmed} from '../frame/use-armed.ts';
import {t} from '../i18n/messages.ts';
import {PinPanel} from '../keys/pin-panel.tsx';
import {useKeyUse} from '../keys/use-key-use.ts';
import {BackupFields, useBackupChoice} from './backup-fields.tsx';
import {BackupScreen} from './backup-screen.tsx';
import {Holder} from './holder.tsx';
import {NewCertificate} from './new-certificate.tsx';
import './importing.css';

export function ImportScreen(props: ScreenProps<'import'>): VNode {
  const {prompt, state, send} = props;
  if (!state.backup) return <StoreScreen {...props} />;
  return <BackupScreen site={prompt.site} backup={state.backup} close={() => send({type: 'cancel'})} />;
}

function StoreScreen({prompt, state, send}: ScreenProps<'import'>): VNode {
  const {keys, authorities} = prompt;
  const headingId = useId();
  const keyUse = useKeyUse(state, useArmed(true), (approval) =>
    send({...approval, choices: backup.isWanted ? [{password: backup.password}] : []}),
  );
  const backupKeys = keyUse.selected?.backupKeys ?? 0;
  const backup = useBackupChoice(backupKeys > 0);
  const use = {
    ...keyUse,
    approve: (): void => {
      if (backup.check()) keyUse.approve();
    },
  };
  const isReadOnly = state.offers.length > 0 && !use.selected;
  return (
    <Frame
      title={t('importTitle')}
      lead={t('importLead')}
      site={prompt.site}
      send={send}
      approve={{label: t('allow'), enabled: use.canApprove, run: use.approve}}
      pinned={
        <>
          {backupKeys > 0 && <BackupFields choice={backup} frozen={use.busy} />}
          <PinPanel use={use} />
        </>
      }
    >
      {isReadOnly && <ReadOnlyNotice pem={prompt.pem} />}
      <section class="import-words import-certificates">
        <h2 id={headingId}>{keys.length > 1 ? t('importQuestionSeveral', keys.length) : t('importQuestion')}</h2>
        <ScrollArea labelledBy={headingId}>
          <ul>
            {keys.map((key, index) => (
              <NewCertificate key={index} described={key} isNamedBySite={prompt.isNamedBySite} />
            ))}
          </ul>
          {authorities.length > 0 && (
            <p class="muted">
              {t('importAuthorities')} <Untrusted text={authorities.join(', ')} />
            </p>
          )}
        </ScrollArea>
      </section>
      <p class="muted">{t('importUnverified')}</p>
      <Holder use={use} label={prompt.tokenLabel} />
      {prompt.suggestsBackup && use.selected && backupKeys < new Set(keys.map(({id}) => id)).size && (
        <Notice tone="info">{backupKeys > 0 ? t('backupPartial', backupKeys) : t('backupImpossible')}</Notice>
      )}
    </Frame>
  );
}

function ReadOnlyNotice({pem}: {pem: string}): VNode {
  const save = (
    <button type="button" class="link-button" onClick={() => saveFile(new Blob([pem]), 'certificate.pem')}>
      {t('importSaveCertificate')}
    </button>
  );
  return (
    <Notice tone="warning" action={save}>
      {t('importReadOnly')}
    </Notice>
  );
}
