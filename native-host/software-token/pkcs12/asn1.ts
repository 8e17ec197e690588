/** Checked access to node-forge's ASN.1 trees. Its parser takes the BER that Firefox and Java write. */
import forge from 'node-forge';

export type Asn1 = forge.asn1.Asn1;

export function parse(bytes: Buffer): Asn1 {
  return forge.asn1.fromDer(bytes.toString('binary'));
}

export function encode(node: Asn1): Buffer {
  return Buffer.from(forge.asn1.toDer(node).getBytes(), 'binary');
}

export function childrenOf(node: Asn1): Asn1[] {
  if (!Array.isArray(node.value)) throw new Error('a structure was expected');
  return node.value;
}

/** The node reached by taking the child of each index in turn. */
export function at(node: Asn1, ...path: number[]): Asn1 {
  return path.reduce((parent, index) => {
    const child = childrenOf(parent)[index];
    if (!child) throw new Error('a structure is incomplete');
    return child;
  }, node);
}

/** The content of a string, which BER may have cut into pieces. */
export function bytesOf({value}: Asn1): Buffer {
  return Array.isArray(value) ? Buffer.concat(value.map(bytesOf)) : Buffer.from(value, 'binary');
}

export function oidOf(node: Asn1): string {
  return forge.asn1.derToOid(forge.util.createBuffer(bytesOf(node).toString('binary')));
}

export function integerOf(node: Asn1): number {
  return Number.parseInt(bytesOf(node).toString('hex'), 16);
}

export function isSequence(node: Asn1): boolean {
  return node.type === forge.asn1.Type.SEQUENCE;
}
