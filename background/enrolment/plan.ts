import type {Certificate} from '../../core/certificates/certificate.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import type {KeySpec} from '../../core/enrolment/key-spec.ts';
import type {Subject} from '../../core/enrolment/subject.ts';
import type {EscrowedKey} from '../../core/messages/host.ts';

export interface EnrolledKey<Spec extends KeySpec> {
  /** The key's place among those asked for. */
  requestId: number;
  spec: Spec;
  /** The SubjectPublicKeyInfo. */
  publicKey: Bytes;
  escrowed?: EscrowedKey;
}

/** One key's request, which lacks only its signature. */
export interface PreparedRequest<Part> {
  signingInput: Bytes;
  /** Gets a signature if the key's spec has a `proof`. */
  finish(signature?: Bytes): Part;
}

/** What a page asks for, in either format. Trust rule 4: whatever is signed comes from `prepare`. */
export interface Plan<Spec extends KeySpec = KeySpec, Part = unknown> {
  subject: Subject;
  specs: Spec[];
  /** Present only if one of the keys may be escrowed. */
  authority?: Certificate;
  /** The key that the page wants renewed. */
  keyId?: string;
  /** Names a renewal's signature in the history. */
  mediaType: string;
  /** The request carries each key's `requestId`. */
  isNumbered?: true;
  prepare(key: EnrolledKey<Spec>): PreparedRequest<Part>;
}

export function isEscrowed({authority}: Plan, {mayEscrow}: KeySpec): boolean {
  return mayEscrow && authority !== undefined;
}
