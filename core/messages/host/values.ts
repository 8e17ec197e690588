/** What the schemas of the host's messages are made of. */
import * as v from 'valibot';

export const Base64 = v.pipe(v.string(), v.regex(/^[A-Za-z0-9+/]*={0,2}$/, 'Expected base64'));
export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const Identifier = v.pipe(v.string(), v.maxLength(512));
