import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect, useMemo, useRef, useState} from 'preact/hooks';
import type {OwnFailure} from '../../../core/messages/own/channel.ts';
import type {DeletePendingKey, PendingKeySummary} from '../../../core/messages/own/pending-keys.ts';
import type {Approval, KeyOffer, KeyUseState} from '../../../core/messages/window.ts';
import {isAboutPin} from '../../../core/pin-error.ts';
import {Notice} from '../../design/notice.tsx';
import {t} from '../../i18n/messages.ts';
import {PinPanel} from '../../keys/pin-panel.tsx';
import {useKeyUse} from '../../keys/use-key-use.ts';
import {call} from '../../own/call.ts';
import {FailureNotice} from '../../own/failure-notice.tsx';
import {useAction} from '../../own/use-action.ts';
import '../pin/pin-form.css';

interface DeletionProps {
  pending: PendingKeySummary;
  onCancel: () => void;
}

interface FormProps {
  warning: string;
  confirm: {label: string; enabled: boolean; run: () => void};
  onCancel: () => void;
  children: ComponentChildren;
}

function Form({warning, confirm, onCancel, children}: FormProps): VNode {
  const form = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => form.current?.querySelector<HTMLElement>('input, button:last-child')?.focus(), []);
  return (
    <div class="stack pin-form" ref={form}>
      <Notice tone="warning">{warning}</Notice>
      {children}
      <div class="row">
        <button type="button" class="button" disabled={!confirm.enabled} onClick={confirm.run}>
          {confirm.label}
        </button>
        <button type="button" class="button" onClick={onCancel}>
          {t('cancel')}
        </button>
      </div>
    </div>
  );
}

function DeleteKey({pending, token, onCancel}: DeletionProps & {token: KeyOffer['token']}): VNode {
  const {publicKey, request} = pending;
  const [failure, setFailure] = useState<OwnFailure & {attempt: number}>();
  const [working, setWorking] = useState(false);
  const isSending = useRef(false);
  // The PIN panel's words for other failures speak of a site's request.
  const isPinFailure = failure !== undefined && isAboutPin(failure.reason);
  const state = useMemo(
    (): KeyUseState => ({
      phase: working ? 'working' : 'choosing',
      offers: [{id: publicKey, token, key: {id: publicKey, label: '', purpose: 'general', keyType: ''}}],
      problems: [],
      failure: isPinFailure ? failure : undefined,
    }),
    [token, working, failure],
  );

  async function send({pin, confirmedLastTry}: Approval): Promise<void> {
    if (isSending.current) return;
    isSending.current = true;
    setWorking(true);
    const access = {token: token.id, pin, confirmedLastTry};
    const outcome = await call<DeletePendingKey>('deletePendingKey', {publicKey, site: request?.site, access});
    // After a success the row goes.
    if (outcome.type === 'result') return;
    isSending.current = false;
    setWorking(false);
    setFailure({...outcome.error, attempt: (failure?.attempt ?? 0) + 1});
  }

  const use = useKeyUse(state, true, (approval) => void send(approval));
  const confirm = {label: t('deleteKeyConfirm'), enabled: use.canApprove, run: use.approve};
  return (
    <Form warning={t('waitingDeleteWarning')} confirm={confirm} onCancel={onCancel}>
      <PinPanel use={use} />
      {!isPinFailure && !working && <FailureNotice failure={failure} />}
    </Form>
  );
}

function ForgetRequest({pending: {publicKey, request, keepsKey}, onCancel}: DeletionProps): VNode {
  const action = useAction();
  const run = (): void => action.run<DeletePendingKey>('deletePendingKey', {publicKey, site: request?.site});
  const confirm = {label: t('waitingForget'), enabled: true, run};
  return (
    <Form warning={t(keepsKey ? 'waitingKeepsKey' : 'waitingAbsent')} confirm={confirm} onCancel={onCancel}>
      <FailureNotice failure={action.failure} />
    </Form>
  );
}

/** Deletes the key from its token, which takes the PIN, or else only forgets the site's request. */
export function Deletion(props: DeletionProps): VNode {
  const {token, keepsKey} = props.pending;
  return token && !keepsKey ? <DeleteKey key={token.id} {...props} token={token} /> : <ForgetRequest {...props} />;
}
