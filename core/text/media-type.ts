import {CardsignError} from '../errors.ts';

export interface MediaType {
  /** `type/subtype` in lower case. */
  essence: string;
  /** In lower case. */
  charset?: string;
  /** In lower case. */
  boundary?: string;
}

const MAX_LENGTH = 255;

// The grammar of RFC 9110, in ASCII only.
const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const QUOTED = String.raw`"(?:[ !#-[\]-~]|\\[ -~])*"`;
const PARAMETER = `;[ \t]*(?:(${TOKEN})=(${TOKEN}|${QUOTED})[ \t]*)?`;
const MEDIA_TYPE = new RegExp(`^[ \t]*(${TOKEN}/${TOKEN})[ \t]*((?:${PARAMETER})*)$`);

export function parseMediaType(text: string): MediaType {
  if (text.length > MAX_LENGTH) refuse(`The media type is longer than ${MAX_LENGTH} characters.`);
  const [, essence, parameters = ''] = MEDIA_TYPE.exec(text) ?? [];
  if (!essence) refuse(`${JSON.stringify(text)} is not a media type such as "text/plain".`);

  const type: MediaType = {essence: essence.toLowerCase()};
  const given = [...parameters.toLowerCase().matchAll(new RegExp(PARAMETER, 'g'))];
  for (const wanted of ['charset', 'boundary'] as const) {
    const [value, another] = given
      .filter(([, name]) => name === wanted)
      .map(([, , quoted = '']) => quoted.replace(/^"|"$|\\(.)/g, '$1'));
    // The window and a verifier might each believe a different one.
    if (another !== undefined) refuse(`The media type ${JSON.stringify(text)} has more than one ${wanted}.`);
    if (value) type[wanted] = value;
  }
  return type;
}

function refuse(message: string): never {
  throw new CardsignError('invalid-argument', message);
}
