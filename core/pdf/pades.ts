import type {SignatureAlgorithm} from '../algorithms/signature.ts';
import {toCmsAlgorithm} from '../cms/algorithms.ts';
import {cmsSizeBound, prepareCms} from '../cms/prepare.ts';
import {concatBytes, type Bytes} from '../encoding/bytes.ts';
import {CardsignError} from '../errors.ts';
import type {DocumentChoices} from '../messages/window.ts';
import type {PadesPlan, StampPlace} from './plan.ts';
import {openPdf, reading} from './read/file.ts';
import type {StampText} from './stamp.ts';
import {chooseTargets, type Wish} from './target/choose.ts';
import {surveyPdf} from './target/survey.ts';
import type {Picture} from './write/appearance.ts';
import {writeSignature} from './write/signature.ts';

export interface PadesRequest extends Wish, Pick<PadesPlan, 'reason' | 'location' | 'signingTime'> {}

export interface PadesSigner {
  algorithm: SignatureAlgorithm;
  chain: readonly Bytes[];
  name: string;
  paintStamp(text: StampText, place: StampPlace): Picture;
}

export interface PreparedPades {
  signingInput: Bytes;
  /** What to append to the original bytes. */
  finish(signature: Bytes): Bytes;
}

function wrongPassword(): CardsignError {
  return new CardsignError('pdf-restricted', 'The password does not open this PDF for signing.');
}

/** Refuses whatever `preparePades` would. Without a password, a file that needs one gets a plan that says so. */
export async function planPades(bytes: Bytes, request: PadesRequest, password?: string): Promise<PadesPlan> {
  const {reason, location, signingTime} = request;
  const words = {reason, location, signingTime};
  const file = await openPdf(bytes, password);
  if (!file && password !== undefined) throw wrongPassword();
  if (!file) return {...words, needsPassword: true, target: {name: '', isNew: true}, emptyFields: []};
  return reading(() => {
    const survey = surveyPdf(file);
    const {preferred, choices} = chooseTargets(survey, request);
    // A rehearsal, so that a file that cannot be written to is refused before the PIN is asked.
    writeSignature(survey, preferred, {text: {name: '', date: signingTime}, picture: undefined, capacity: 0});
    const target = {...preferred.planned, isNew: !preferred.existing};
    return {...words, needsPassword: false, target, emptyFields: choices.map(({planned}) => planned)};
  });
}

export async function preparePades(
  bytes: Bytes,
  request: PadesRequest,
  signer: PadesSigner,
  {password, field}: DocumentChoices,
): Promise<PreparedPades> {
  const {algorithm, chain, name} = signer;
  const file = await openPdf(bytes, password);
  if (!file) throw wrongPassword();
  const survey = await reading(() => surveyPdf(file));
  const {preferred, choices} = chooseTargets(survey, request);
  const target = field === undefined ? preferred : [preferred, ...choices].find(({planned}) => planned.name === field);
  if (!target) throw new CardsignError('field-unavailable', 'The chosen signature field was not on offer.');

  const text = {name, date: request.signingTime, reason: request.reason, location: request.location};
  const picture = target.planned.place && signer.paintStamp(text, target.planned.place);
  const update = writeSignature(survey, target, {text, picture, capacity: cmsSizeBound(chain)});
  const covered = concatBytes(bytes, update.before, update.after);
  const digest = new Uint8Array(await crypto.subtle.digest(toCmsAlgorithm(algorithm).hash, covered));
  const cms = await prepareCms({algorithm, chain, digest});
  return {
    signingInput: cms.signingInput,
    finish: (signature) => concatBytes(update.before, update.fill(cms.finish(signature)), update.after),
  };
}
