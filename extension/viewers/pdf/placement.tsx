import type {VNode} from 'preact';
import {useId} from 'preact/hooks';
import type {PadesPlan, PlannedField} from '../../../core/pdf/plan.ts';
import {revealAsText} from '../../../core/text/reveal.ts';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {Untrusted} from '../../design/untrusted.tsx';
import {t, type MessageKey} from '../../i18n/messages.ts';

const LOCK_WORDS: Record<NonNullable<PlannedField['locks']>, MessageKey> = {
  'some-fields': 'pdfLocksSome',
  'all-fields': 'pdfLocksAll',
  document: 'pdfLocksDocument',
};

/** Where the person may sign: the target, and the empty fields in the document's order. */
export function fieldsOf({target, emptyFields}: PadesPlan): PlannedField[] {
  return emptyFields.some(({name}) => name === target.name) ? emptyFields : [target, ...emptyFields];
}

interface PlacementProps {
  plan: PadesPlan;
  /** Those on offer. */
  fields: PlannedField[];
  chosen: PlannedField;
  onChoose: (field: PlannedField) => void;
  onShow: () => void;
}

function FieldChoice({plan, fields, chosen, onChoose}: PlacementProps): VNode | null {
  const id = useId();
  const isNew = (field: PlannedField): boolean => field === plan.target && plan.target.isNew;
  if (fields.length === 1) {
    return isNew(chosen) ? null : (
      <span>
        <span class="heading">{t('pdfField')}</span> <Untrusted text={chosen.name} />
      </span>
    );
  }
  return (
    <>
      <label class="heading" for={id}>
        {t('pdfField')}
      </label>
      <select
        id={id}
        class="field"
        value={chosen.name}
        onChange={(event) => onChoose(fields[event.currentTarget.selectedIndex] ?? chosen)}
      >
        {fields.map((field) => (
          <option key={field.name} value={field.name}>
            {isNew(field) ? t('pdfFieldNew') : revealAsText(field.name)}
          </option>
        ))}
      </select>
    </>
  );
}

/** Where the signature goes, and what it says besides the name. */
export function Placement(props: PlacementProps): VNode {
  const {plan, chosen, onShow} = props;
  const heading = useId();
  const words = (
    [
      ['pdfReason', plan.reason],
      ['pdfLocation', plan.location],
    ] as const
  ).filter(([, text]) => text);
  return (
    <>
      <div class="pdf-placement">
        <FieldChoice {...props} />
        <span>{chosen.place ? t('pdfStampOnPage', chosen.place.page) : t('pdfNoStamp')}</span>
        {chosen.place && (
          <button type="button" class="link-button" onClick={onShow}>
            {t('pdfShowStamp')}
          </button>
        )}
      </div>
      {words.length > 0 && (
        <div class="site-words">
          <h3 class="muted" id={heading}>
            {t('pdfSiteWords')}
          </h3>
          <ScrollArea labelledBy={heading}>
            {words.map(([label, text]) => (
              <p key={label}>
                {t(label)} <Untrusted text={text ?? ''} />
              </p>
            ))}
          </ScrollArea>
        </div>
      )}
      {chosen.locks && <Notice tone="warning">{t(LOCK_WORDS[chosen.locks])}</Notice>}
    </>
  );
}
