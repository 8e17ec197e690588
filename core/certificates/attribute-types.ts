/** Attribute types of a distinguished name. The first spelling is the one written; all are read. */
const SPELLINGS: Record<string, readonly [string, ...string[]]> = {
  '2.5.4.3': ['CN', 'commonName'],
  '2.5.4.4': ['SN', 'surname'],
  '2.5.4.5': ['serialNumber'],
  '2.5.4.6': ['C', 'countryName'],
  '2.5.4.7': ['L', 'localityName'],
  '2.5.4.8': ['ST', 'S', 'SP', 'stateOrProvinceName'],
  '2.5.4.9': ['STREET', 'streetAddress'],
  '2.5.4.10': ['O', 'organizationName'],
  '2.5.4.11': ['OU', 'organizationalUnitName'],
  '2.5.4.12': ['title', 'T'],
  '2.5.4.13': ['description'],
  '2.5.4.15': ['businessCategory'],
  '2.5.4.17': ['postalCode'],
  '2.5.4.41': ['name'],
  '2.5.4.42': ['givenName', 'GN', 'G'],
  '2.5.4.43': ['initials', 'I'],
  '2.5.4.44': ['generationQualifier', 'generation'],
  '2.5.4.46': ['dnQualifier', 'DNQ'],
  '2.5.4.65': ['pseudonym'],
  '2.5.4.97': ['organizationIdentifier'],
  '0.9.2342.19200300.100.1.1': ['UID', 'userId'],
  '0.9.2342.19200300.100.1.25': ['DC', 'domainComponent'],
  '1.2.840.113549.1.9.1': ['emailAddress', 'E', 'email'],
};

const OID_OF_SPELLING = new Map(
  Object.entries(SPELLINGS).flatMap(([oid, spellings]) => spellings.map((spelling) => [spelling.toLowerCase(), oid])),
);

/** Takes a name, an alias or an OID, with or without the prefix `OID.`. */
export function oidOfAttribute(spelling: string): string | undefined {
  return OID_OF_SPELLING.get(spelling.toLowerCase()) ?? /^(?:oid\.)?([0-2](?:\.\d+)+)$/i.exec(spelling)?.[1];
}

export function spellAttribute(oid: string): string {
  return SPELLINGS[oid]?.[0] ?? oid;
}
