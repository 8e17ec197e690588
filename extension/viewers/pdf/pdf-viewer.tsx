import type {PDFPageProxy} from 'pdfjs-dist';
import type {ComponentChildren, VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import type {PlannedField} from '../../../core/pdf/plan.ts';
import {t} from '../../i18n/messages.ts';
import {Loading} from '../lazy-viewer.tsx';
import type {ViewerProps} from '../viewer.ts';
import {boxOn} from './box.ts';
import {Pages} from './pages.tsx';
import {PasswordForm} from './password-form.tsx';
import {fieldsOf, Placement} from './placement.tsx';
import {StampPreview} from './stamp-preview.tsx';
import {usePdf, type OpenPdf} from './use-pdf.ts';
import {EarlierSignatures, UnseenWarning} from './warnings.tsx';
import './pdf-viewer.css';

function OpenViewer({file, holder, choices, isSigned, onChoices, ...viewer}: ViewerProps & {file: OpenPdf}): VNode {
  const {plan, password} = file;
  const root = useRef<HTMLDivElement>(null);
  const [field, setField] = useState(choices?.field);
  // Counts up, so that asking twice scrolls twice.
  const [askedToShow, setAskedToShow] = useState(0);
  const isChosen = ({name}: PlannedField): boolean => name === (field ?? plan?.target.name);
  const fields = plan ? fieldsOf(plan).filter((each) => !isSigned || isChosen(each)) : [];
  const chosen = fields.find(isChosen);
  const show = (): void => setAskedToShow(askedToShow + 1);

  function choose({name}: PlannedField): void {
    setField(name === plan?.target.name ? undefined : name);
    show();
  }

  useLayoutEffect(() => onChoices({password, field}), [password, field]);
  useLayoutEffect(() => {
    if (askedToShow > 0) root.current?.querySelector('.pdf-stamp')?.scrollIntoView({block: 'center', inline: 'center'});
  }, [askedToShow]);

  function overlay(page: PDFPageProxy): ComponentChildren {
    return fields.map((each) => {
      const {name, place} = each;
      if (!plan || place?.page !== page.pageNumber) return null;
      if (each === chosen) return <StampPreview key={name} page={page} place={place} plan={plan} holder={holder} />;
      // The keyboard has the list of fields instead.
      return (
        <button
          key={name}
          type="button"
          class="pdf-field"
          tabIndex={-1}
          style={boxOn(page, place.rect)}
          onClick={() => choose(each)}
        >
          {t('pdfUseField')}
        </button>
      );
    });
  }

  return (
    <div class="pdf-viewer" ref={root}>
      <UnseenWarning file={file} />
      <EarlierSignatures signatures={file.signatures} />
      <Pages {...viewer} file={file} overlay={overlay} />
      {plan && chosen && <Placement plan={plan} fields={fields} chosen={chosen} onChoose={choose} onShow={show} />}
    </div>
  );
}

/** Shows the pages as pictures. Nothing in them can be run, followed or edited. */
export function PdfViewer(props: ViewerProps): VNode {
  const state = usePdf(props);
  if (state.phase === 'locked') return <PasswordForm wrongTries={state.wrongTries} answer={state.answer} />;
  return state.phase === 'open' ? <OpenViewer {...props} file={state.file} /> : <Loading />;
}
