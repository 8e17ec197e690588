import type {VNode} from 'preact';
import {Untrusted} from '../design/untrusted.tsx';
import {t, type MessageKey} from '../i18n/messages.ts';

export type Detail = [name: MessageKey, value: string | undefined];

/** The content of a `<dl>`. A detail without a value is left out. */
export function DetailRows({details}: {details: Detail[]}): VNode {
  return (
    <>
      {details.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{t(name)}</dt>
              <dd>
                <Untrusted text={value} />
              </dd>
            </div>
          ),
      )}
    </>
  );
}
