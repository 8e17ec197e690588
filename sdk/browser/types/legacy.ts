/** The Netscape and Mozilla API. These calls tell of a failure by a string that begins with `error:`. */

export type LegacyError = 'error:userCancel' | 'error:internalError';

/** Base64 of a detached PKCS#7 signature, or an error. */
export type SignTextResult = LegacyError | 'error:noMatchingCert' | (string & {});

/** Empty on success. */
export type ImportResult = '' | LegacyError | 'error:invalidCertificate' | 'error:invalidRequestID';

export type KeyGenAlg = `${'rsa' | 'ec'}-${'ex' | 'dual-use' | 'sign' | 'nonrepudiation' | 'sign-nonrepudiation'}`;

/** `keyParams` is null for RSA, and such as `curve=secp256r1` for EC. */
export type KeyTriple = [keySize: number, keyParams: string | null, keyGenAlg: KeyGenAlg];

export interface CRMFObject {
  /** Base64 of CertReqMessages (RFC 4211). */
  readonly request: string;
}

/** Each stops the page until the person has answered. */
export interface BlockingCalls {
  /** Shows the text, and signs it in the document's charset. `auto` asks too. */
  signText(text: string, mode: 'ask' | 'auto', ...caNames: string[]): SignTextResult;
  /** Makes one key for each triple, and then runs `doneCode`. Null if the person declines; other failures throw. */
  generateCRMFRequest(
    subject: string,
    regToken: string | null,
    authenticator: string | null,
    escrowCert: string | null,
    doneCode: string | (() => void) | null,
    ...keys: [...KeyTriple, ...KeyTriple[number][]]
  ): CRMFObject | null;
  /** Stores the certificates of a CA's response (CMMF, PKCS#7 or PEM) beside their keys. */
  importUserCertificates(nickname: string | null, response: string, forceBackup?: boolean): ImportResult;
  /** Base64 of POPODecKeyChallContent to base64 of POPODecKeyRespContent, or an error. */
  popChallengeResponse(challenge: string): string;
  /** Ends the tokens' sessions and this origin's open request. */
  logout(): void;
}

/** Each resolves to what its blocking call returns, error strings included. */
export type AsyncTwins = {
  [Name in keyof BlockingCalls as `${Name}Async`]: (
    ...args: Parameters<BlockingCalls[Name]>
  ) => Promise<ReturnType<BlockingCalls[Name]>>;
};

export interface SmartCardEvent extends Event {
  readonly tokenName: string;
}

export interface LegacyCrypto extends BlockingCalls, AsyncTwins {
  /** While true, and once the person agrees, `smartcard-insert` and `smartcard-remove` fire on `document`. */
  enableSmartCardEvents: boolean;
  /** Random bytes, one in each character. */
  random(count: number): string;
  readonly version: string;
  alert(message: string): void;
  /** Does nothing. */
  disableRightClick(): void;
}

declare global {
  interface DocumentEventMap {
    'smartcard-insert': SmartCardEvent;
    'smartcard-remove': SmartCardEvent;
  }
}
