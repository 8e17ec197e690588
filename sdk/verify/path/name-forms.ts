/** For each form of name: whether one lies in the subtree of a base (RFC 5280, 4.2.1.10). Undefined: it cannot be told. */
type Within = (name: string, base: string, isExclusion: boolean) => boolean | undefined;

/** No final dot, escape or other character by which one host could be spelled in two ways. */
const HOST = /^[\w-]+(?:\.[\w-]+)*$/;
const URI_HOST = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?#@\\]*@)?([^/?#:]*)(?::\d*)?(?:[/?#]|$)/i;
const MAILBOX = /^([^\p{Cc}\s@"\\]+)@([^@]+)$/u;

export const NAME_FORMS: Partial<Record<string, Within>> = {
  directoryName: (name, base) => name.startsWith(base),
  dNSName: domainWithin,
  rfc822Name: mailboxWithin,
  userPrincipalName: mailboxWithin,
  uniformResourceIdentifier: uriWithin,
  iPAddress: addressWithin,
};

/** `example.com` is that host alone, `.example.com` all below it, and nothing is every host. */
function hostWithin(host: string, base: string): boolean | undefined {
  if (!HOST.test(host)) return undefined;
  if (base === '') return true;
  if (!HOST.test(base.replace(/^\./, ''))) return undefined;
  const [lowerHost, lowerBase] = [host.toLowerCase(), base.toLowerCase()];
  return base.startsWith('.') ? lowerHost.endsWith(lowerBase) : lowerHost === lowerBase;
}

function domainWithin(name: string, base: string, isExclusion: boolean): boolean | undefined {
  // A wildcard is excluded if any host that it stands for is, and permitted only if all are.
  if (name.startsWith('*.')) {
    if (isExclusion && hostWithin(name.slice(2), base.replace(/^[^.]+\.(?=.)/, ''))) return true;
    if (!HOST.test(name.slice(2))) return undefined;
    return base === '' || hostWithin(`any${name.slice(1)}`, base.replace(/^\.?/, '.'));
  }
  const isSame = hostWithin(name, base);
  return isSame === false && !base.startsWith('.') ? hostWithin(name, `.${base}`) : isSame;
}

function mailboxWithin(name: string, base: string, isExclusion: boolean): boolean | undefined {
  const [, user, host] = MAILBOX.exec(name) ?? [];
  if (user === undefined || host === undefined) return undefined;
  const at = base.lastIndexOf('@');
  const baseUser = base.slice(0, Math.max(at, 0));
  // Case counts before the @, but few mail servers think so: a change of case must not escape an exclusion.
  const isUser = baseUser === '' || (isExclusion ? user.toLowerCase() === baseUser.toLowerCase() : user === baseUser);
  return hostWithin(host, base.slice(at + 1)) && isUser;
}

function uriWithin(name: string, base: string): boolean | undefined {
  const host = URI_HOST.exec(name)?.[1];
  return host === undefined || /^[\d.]+$/.test(host) ? undefined : hostWithin(host, base);
}

/** In hexadecimal; the base is an address and then its mask. */
function addressWithin(name: string, base: string): boolean | undefined {
  if (![8, 32].includes(name.length) || ![16, 64].includes(base.length)) return undefined;
  if (base.length !== 2 * name.length) return false;
  const difference = BigInt(`0x${name}`) ^ BigInt(`0x${base.slice(0, name.length)}`);
  return (difference & BigInt(`0x${base.slice(name.length)}`)) === 0n;
}
