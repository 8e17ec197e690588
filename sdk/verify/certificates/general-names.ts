/** Names and the bases of name constraints, each reduced to a text that `path/name-forms.ts` compares. */
import {AsnConvert} from '@peculiar/asn1-schema';
import {GeneralName, NameConstraints, type GeneralSubtree, type Name} from '@peculiar/asn1-x509';
import {fromBER, Utf8String} from 'asn1js';
import {oidOfAttribute} from '../../../core/certificates/attribute-types.ts';
import {comparisonKey, fromAsnName} from '../../../core/certificates/name.ts';
import {toHex} from '../../../core/encoding/base64.ts';

const USER_PRINCIPAL_NAME = '1.3.6.1.4.1.311.20.2.3';
const SMTP_UTF8_MAILBOX = '1.3.6.1.5.5.7.8.9';
const OTHER_NAME_FORMS: Partial<Record<string, string>> = {
  [USER_PRINCIPAL_NAME]: 'userPrincipalName',
  [SMTP_UTF8_MAILBOX]: 'rfc822Name',
};

export interface FormedName {
  /** RFC 5280's word for it. Each type of otherName is a form of its own. */
  form: string;
  /** Absent where it cannot be compared. */
  text?: string;
}

export interface Subtrees {
  permitted: FormedName[];
  excluded: FormedName[];
}

/** An address in the subject counts even beside alternative names, since it may be reported as the signer's. */
export function readNames(subject: Name, altNames: readonly GeneralName[]): FormedName[] {
  const addresses = fromAsnName(subject)
    .flat()
    .filter(({oid}) => oid === oidOfAttribute('E'));
  return [
    ...(subject.length > 0 ? [toFormedName(new GeneralName({directoryName: subject}))] : []),
    ...addresses.map(({value}) => ({form: 'rfc822Name', text: value})),
    ...Array.from(altNames, toFormedName),
  ];
}

export function readSubtrees(der: ArrayBuffer): Subtrees {
  const constraints = AsnConvert.parse(der, NameConstraints);
  // The library reads a network mask as a prefix length. If that loses anything, it writes other bytes back.
  const isFaithful = Buffer.from(der).equals(Buffer.from(AsnConvert.serialize(constraints)));

  function toBase({base, minimum, maximum}: GeneralSubtree): FormedName {
    const {form, text} = toFormedName(base);
    const isPlain = minimum === 0 && maximum === undefined && (isFaithful || form !== 'iPAddress');
    return isPlain ? {form, text} : {form};
  }

  const permitted = Array.from(constraints.permittedSubtrees ?? [], toBase);
  const excluded = Array.from(constraints.excludedSubtrees ?? [], toBase);
  if (permitted.length + excluded.length === 0) throw new Error('its name constraints are empty');
  return {permitted, excluded};
}

function toFormedName(name: GeneralName): FormedName {
  const {directoryName, otherName, iPAddress} = name;
  if (directoryName) {
    const rdns = fromAsnName(directoryName).map((rdn) => comparisonKey([rdn]));
    return {form: 'directoryName', text: rdns.join('')};
  }
  if (otherName) {
    const {result} = fromBER(otherName.value);
    const form = OTHER_NAME_FORMS[otherName.typeId] ?? `otherName ${otherName.typeId}`;
    return {form, text: result instanceof Utf8String ? result.getValue() : undefined};
  }
  if (iPAddress !== undefined) return {form: 'iPAddress', text: addressInHex(name)};
  const [form = 'x400Address', value] =
    Object.entries(name as Record<keyof GeneralName, unknown>).find(([, set]) => set !== undefined) ?? [];
  return {form, text: typeof value === 'string' ? value : undefined};
}

function addressInHex(name: GeneralName): string {
  return toHex(new Uint8Array(AsnConvert.serialize(name), 2));
}
