export const MAX_SECRET_NAME_LENGTH = 128;

/** A name is shown to the person and goes into the derivation, and in a query `*` is the wildcard. */
export function isSecretName(name: string): boolean {
  return name.length <= MAX_SECRET_NAME_LENGTH && name === name.trim() && /^[^*\p{C}\p{Zl}\p{Zp}]+$/u.test(name);
}

/** A name, or the start of one and then `*`. */
export function isSecretPattern(pattern: string): boolean {
  return pattern === '*' || isSecretName(pattern.replace(/\*$/, '_'));
}
