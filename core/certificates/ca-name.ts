import {AsnParser} from '@peculiar/asn1-schema';
import {Name as AsnName} from '@peculiar/asn1-x509';
import {fromBER} from 'asn1js';
import {CardsignError, messageOf} from '../errors.ts';
import {comparisonKey, fromAsnName, type Name} from './name.ts';
import {parseName} from './parse-name.ts';

/** Far above any real name; it bounds the work that a page can ask for. */
const MAX_LENGTH = 4096;

/** A CA as a page names it. */
export interface CaName {
  /** One comparison key for DER, and one for each RDN order for a string. */
  readings: readonly string[];
}

export function parseCaName(name: string | Uint8Array): CaName {
  try {
    if (name.length > MAX_LENGTH) throw new Error(`it is longer than ${MAX_LENGTH}`);
    if (typeof name !== 'string') return {readings: [comparisonKey(parseDer(name))]};
    const written = parseName(name);
    return {readings: [comparisonKey(written), comparisonKey(written.toReversed())]};
  } catch (cause) {
    const shown = typeof name === 'string' ? JSON.stringify(name.slice(0, 80)) : 'in DER';
    throw new CardsignError('invalid-argument', `The CA name ${shown} is malformed: ${messageOf(cause)}.`, {cause});
  }
}

function parseDer(der: Uint8Array): Name {
  const {offset, result} = fromBER(der.slice());
  if (offset !== der.length) throw new Error('it is not one whole DER value');
  const name = fromAsnName(AsnParser.fromASN(result, AsnName));
  if (name.length === 0) throw new Error('it is empty');
  return name;
}

export function matchesCaName(caName: CaName, name: Name): boolean {
  return caName.readings.includes(comparisonKey(name));
}
