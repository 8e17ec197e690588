import {useLayoutEffect, useState} from 'preact/hooks';
import {messageOf} from '../../../core/errors.ts';
import type {PadesPlan} from '../../../core/pdf/plan.ts';
import type {ViewerProps} from '../viewer.ts';
import {inspectPdf, type InspectedPdf} from './inspect.ts';
import {loadPdf} from './pdfjs.ts';

export interface OpenPdf extends InspectedPdf {
  plan?: PadesPlan;
  password?: string;
}

export type PdfState =
  | {phase: 'opening'}
  | {phase: 'locked'; wrongTries: number; answer: (password: string) => void}
  | {phase: 'open'; file: OpenPdf};

export function usePdf({bytes, pades, choices, unlock, onFailure}: ViewerProps): PdfState {
  const [state, setState] = useState<PdfState>({phase: 'opening'});

  async function open(signal: AbortSignal): Promise<OpenPdf> {
    let password: string | undefined;
    let tries = 0;
    async function askPassword(): Promise<string> {
      const known = password === undefined ? choices?.password : undefined;
      password =
        known ?? (await new Promise<string>((answer) => setState({phase: 'locked', wrongTries: tries++, answer})));
      return password;
    }

    const pdf = await loadPdf(bytes, askPassword, signal);
    const [inspected, plan] = await Promise.all([
      inspectPdf(pdf, password, signal),
      pades?.needsPassword ? unlock(password ?? '') : pades,
    ]);
    return {...inspected, plan, password};
  }

  useLayoutEffect(() => {
    const closing = new AbortController();
    open(closing.signal).then(
      (file) => setState({phase: 'open', file}),
      (error: unknown) => closing.signal.aborted || onFailure(messageOf(error)),
    );
    return (): void => closing.abort();
  }, [bytes]);

  return state;
}
