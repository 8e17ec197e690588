/** One item to sign, whatever its format. */
import type {SignatureAlgorithm} from '../../core/algorithms/signature.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {CardsignError} from '../../core/errors.ts';
import {checkSize, LIMITS} from '../../core/limits.ts';
import {OPTIONS_OF_FORMAT, type DocumentFormat, type DocumentItem} from '../../core/messages/page/documents.ts';
import type {DocumentChoices, ShownDocument} from '../../core/messages/window.ts';
import type {PadesPlan} from '../../core/pdf/plan.ts';
import type {SignedContent} from '../history/history.ts';
import type {RequestContext} from '../page/request.ts';
import {openCmsJob} from './cms.ts';
import {openJwsJob} from './jws.ts';
import {openPadesJob} from './pades.ts';

export interface Signer {
  algorithm: SignatureAlgorithm;
  keyId: string;
  /** DER, leaf first. */
  chain: Bytes[];
}

export interface PreparedDocument {
  signingInput: Bytes;
  finish(signature: Bytes): string | Blob;
}

export interface DocumentJob {
  shown: ShownDocument;
  content: SignedContent;
  /** Starts, while the person reads, the slow work that the likeliest algorithm will need. */
  anticipate?(algorithm: SignatureAlgorithm): void;
  /** Gives the plan that a password hid, or refuses the request. */
  unlock?(password: string): Promise<PadesPlan>;
  /** Runs anew for each attempt. */
  prepare(signer: Signer, choices: DocumentChoices): Promise<PreparedDocument>;
}

interface Format {
  limit: number;
  open(item: DocumentItem, context: RequestContext): Promise<DocumentJob>;
}

const FORMATS: Record<DocumentFormat, Format> = {
  jws: {limit: LIMITS.jwsBytes, open: openJwsJob},
  cms: {limit: LIMITS.documentBytes, open: openCmsJob},
  pades: {limit: LIMITS.documentBytes, open: openPadesJob},
};

/** Refuses what can be refused without reading the data. An option that would be dropped could mislead its author. */
export function checkItem(item: DocumentItem): void {
  const own = OPTIONS_OF_FORMAT[item.format];
  const foreign = Object.values(OPTIONS_OF_FORMAT)
    .flat()
    .find((option) => item[option] !== undefined && !own.includes(option));
  if (foreign) throw new CardsignError('invalid-argument', `${foreign}: the format ${item.format} has no such option.`);
  checkSize('The data', item.data.size, FORMATS[item.format].limit);
}

/** Refuses whatever must be refused before a window opens. */
export async function openJob(item: DocumentItem, context: RequestContext): Promise<DocumentJob> {
  checkItem(item);
  return FORMATS[item.format].open(item, context);
}
