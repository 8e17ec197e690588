import type {X509Certificate} from 'node:crypto';

export function commonNameOf(certificate: X509Certificate | undefined): string | undefined {
  const subject: {CN?: string | string[]} | undefined = certificate?.toLegacyObject().subject;
  return [subject?.CN].flat().at(-1);
}
