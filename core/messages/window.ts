/** The messages between the background and the consent window. */
import * as v from 'valibot';
import type {Identity} from '../certificates/identity.ts';
import type {Reason} from '../errors.ts';
import type {KeyDescription, Unsuitability} from '../keys/description.ts';
import type {PadesPlan} from '../pdf/plan.ts';
import type {ShownEnrolment} from './enrolment.ts';
import type {EncryptionScheme, PinStatus, ProviderProblem} from './host.ts';
import type {ShownImport} from './importing.ts';

/** The window is `CONSENT_PAGE#<ticket>`, and connects a port named `CONSENT_PORT + <ticket>`. */
export const CONSENT_PAGE = 'consent/index.html';
export const CONSENT_PORT = 'consent:';

/** The browser stops a background that is idle for 30 s, even with the window open. */
export const PING_INTERVAL_MS = 10_000;

/** Who asks, as the browser tells it. Hosts are in ASCII (punycode). */
export interface Site {
  origin: string;
  /** Present when the asker is a frame inside a page of another origin. */
  topOrigin?: string;
}

export interface ShownDocument {
  /** The very bytes that are signed. */
  data: Blob;
  mediaType: string;
  unverifiedName?: string;
  /** Present when the signature goes into the PDF. */
  pades?: PadesPlan;
}

export interface BatchDocument extends ShownDocument {
  unverifiedSummary?: string;
}

export const GrantDuration = v.picklist(['visit', 'until-revoked']);
export type GrantDuration = v.InferOutput<typeof GrantDuration>;

/** What the person is asked. It is sent once and never changes, except that `reading` gives way to the question. */
export type Prompt =
  | {kind: 'reading'; site: Site; size: number; mediaTypes: string[]}
  /** With `hasReferences`, characters that the page's charset lacks stand in the text as `&#N;`. */
  | {kind: 'sign'; site: Site; document: ShownDocument; unverifiedSummary?: string; hasReferences?: boolean}
  | {
      kind: 'sign-with-site-key';
      site: Site;
      document: ShownDocument;
      unverifiedSummary?: string;
      unverifiedKeyName: string;
    }
  /** With `jwsHeader`, the document is the decoded payload. */
  | {kind: 'sign-as-is'; site: Site; document: ShownDocument; jwsHeader?: string}
  | {kind: 'sign-batch'; site: Site; documents: BatchDocument[]; unverifiedSummary?: string}
  | {kind: 'login'; site: Site}
  | ({kind: 'import'; site: Site} & ShownImport)
  /** `tokenLabel` names the token on which the key was made. */
  | {kind: 'challenge'; site: Site; tokenLabel: string}
  | {kind: 'enrol'; site: Site; enrolment: ShownEnrolment}
  | {kind: 'card-events'; site: Site; isPrivate: boolean}
  | {kind: 'decrypt'; site: Site; scheme: EncryptionScheme}
  /** The first duration is preselected. */
  | {kind: 'choose'; site: Site; durations: GrantDuration[]};

/** One row in the list of keys: a key with one of its certificates, or with none. */
export interface KeyOffer {
  id: string;
  key: KeyDescription;
  token: {id: string; kind: 'card' | 'software'; label: string; reader?: string; pin: PinStatus};
  /** Present when the row is greyed out. */
  unsuitable?: Unsuitability;
  /** In the chooser: whom the key's certificates name. */
  identities?: Identity[];
  /** In the chooser: a secret that its token may or may not hold. Its label is the page's own words. */
  unlisted?: boolean;
  /** In an import: how many of its keys a backup would hold. */
  backupKeys?: number;
  /** In enrolment: what the row does. One that makes a key stands for its token, which `new-token` creates first. */
  enrolment?: 'new-key' | 'new-token' | 'renewal' | 'read-only-renewal';
}

export interface AttemptFailure {
  /** Counts up, so that the same failure twice is announced twice. */
  attempt: number;
  reason: Reason;
  pin?: PinStatus;
}

/** Where a request that needs a key stands. It is sent whole at each change. */
export interface KeyUseState {
  phase: 'searching' | 'host-missing' | 'host-outdated' | 'choosing' | 'working';
  /** Best first. Empty while choosing means that no card is present. */
  offers: KeyOffer[];
  problems: ProviderProblem[];
  /** Why the last attempt failed. The person may try again. */
  failure?: AttemptFailure;
  /** How many of a batch's items are signed. They are always the first. */
  signed?: number;
  /** The PKCS#12 file of an import, once the certificates are stored. */
  backup?: Blob;
}

export type WindowUpdate =
  | {type: 'prompt'; prompt: Prompt}
  | {type: 'state'; state: KeyUseState}
  /** Answers `unlock`. */
  | {type: 'unlocked'; index: number; pades: PadesPlan};

/** What the person settled about one document: the password that opens it or is to, and the signature field to fill. */
export const DocumentChoices = v.strictObject({password: v.optional(v.string()), field: v.optional(v.string())});
export type DocumentChoices = v.InferOutput<typeof DocumentChoices>;

export const Approval = v.strictObject({
  type: v.literal('approve'),
  offer: v.string(),
  /** Null for a reader with its own keypad. */
  pin: v.nullable(v.pipe(v.string(), v.minLength(1), v.maxLength(256))),
  confirmedLastTry: v.boolean(),
  /** One for each document of the prompt, in its order. */
  choices: v.optional(v.array(DocumentChoices)),
});
export type Approval = v.InferOutput<typeof Approval>;

/** The chooser's answer. Only a secret needs the PIN. */
export const Allowance = v.strictObject({
  type: v.literal('allow'),
  offers: v.pipe(v.array(v.string()), v.minLength(1)),
  duration: GrantDuration,
  pin: Approval.entries.pin,
  confirmedLastTry: v.boolean(),
});
export type Allowance = v.InferOutput<typeof Allowance>;

export const WindowAction = v.variant('type', [
  Approval,
  Allowance,
  /** The password has opened the document at `index` in the window. */
  v.strictObject({type: v.literal('unlock'), index: v.number(), password: v.string()}),
  /** A viewer has failed, which ends the request. */
  v.strictObject({type: v.literal('unshowable'), index: v.number(), cause: v.string()}),
  v.strictObject({type: v.picklist(['cancel', 'block', 'ping'])}),
]);
export type WindowAction = v.InferOutput<typeof WindowAction>;
