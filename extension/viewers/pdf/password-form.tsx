import type {VNode} from 'preact';
import {useId, useLayoutEffect, useRef} from 'preact/hooks';
import {Notice} from '../../design/notice.tsx';
import {t} from '../../i18n/messages.ts';
import './password-form.css';

interface PasswordFormProps {
  wrongTries: number;
  answer: (password: string) => void;
}

export function PasswordForm({wrongTries, answer}: PasswordFormProps): VNode {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);

  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [wrongTries]);

  function submit(event: Event): void {
    event.preventDefault();
    answer(input.current?.value ?? '');
  }

  return (
    <form class="document-sheet pdf-password" onSubmit={submit}>
      <h3>{t('pdfLocked')}</h3>
      <p id={`${id}-help`}>{t('pdfPasswordHelp')}</p>
      <label class="heading" for={id}>
        {t('pdfPasswordLabel')}
      </label>
      <div>
        <input
          id={id}
          ref={input}
          class="field"
          type="password"
          autocomplete="one-time-code"
          required
          aria-describedby={`${id}-help`}
          aria-invalid={wrongTries > 0}
        />
        <button class="button">{t('pdfOpen')}</button>
      </div>
      {wrongTries > 0 && (
        <Notice key={wrongTries} tone="error">
          {t('pdfPasswordWrong')}
        </Notice>
      )}
    </form>
  );
}
