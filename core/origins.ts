const LOOPBACK_HOST = /^(?:(?:.+\.)?localhost\.?|127(?:\.\d{1,3}){3}|\[::1\])$/;

export function isSecureOrigin(origin: string): boolean {
  if (!URL.canParse(origin)) return false;
  const {protocol, hostname} = new URL(origin);
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK_HOST.test(hostname));
}

const PATTERN = /^(https?):\/\/(\*\.)?([^/*?#@\s]+?)(:\*)?\/?$/i;

interface OriginPattern {
  url: URL;
  subdomains: boolean;
  anyPort: boolean;
}

function parsePattern(pattern: string): OriginPattern | undefined {
  const [, scheme, subdomains, host, anyPort] = PATTERN.exec(pattern.trim()) ?? [];
  const base = `${scheme}://${host}`;
  return host && URL.canParse(base) ? {url: new URL(base), subdomains: !!subdomains, anyPort: !!anyPort} : undefined;
}

/** `*`, or an origin whose host may begin with `*.` (that host and all below it) and whose port may be `*`. */
export function isOriginPattern(pattern: string): boolean {
  return pattern === '*' || parsePattern(pattern) !== undefined;
}

export function matchesOrigin(pattern: string, origin: string): boolean {
  if (pattern === '*') return true;
  const wanted = parsePattern(pattern);
  if (!wanted) return false;
  const {protocol, hostname, port} = new URL(origin);
  // With a final dot, a name is another origin on the same server.
  const host = hostname.replace(/\.$/, '');
  return (
    protocol === wanted.url.protocol &&
    (wanted.anyPort || port === wanted.url.port) &&
    (host === wanted.url.hostname || (wanted.subdomains && host.endsWith(`.${wanted.url.hostname}`)))
  );
}
