import {CardsignError} from '../errors.ts';
import {CHUNK_BYTES, readDecoded, type TextEncoding} from '../text/decode.ts';
import type {MediaType} from '../text/media-type.ts';
import {countControls, looksBinary} from './binary.ts';
import {charsetOf} from './charset.ts';
import {JsonSyntax} from './json-syntax.ts';
import {kindOf, type DocumentKind} from './kinds.ts';

/** The text's start and end. */
interface Ends {
  head: string;
  tail: string;
}

type Fault = (ends: Ends, type: MediaType) => string | false;

const HEAD_BYTES = 256 * 1024;
const TAIL_LENGTH = 4096;

const markupFault: Fault = ({head, tail}) =>
  !(head.trimStart().startsWith('<') && tail.trimEnd().endsWith('>')) && 'it does not begin and end with a tag';

function multipartFault({head, tail}: Ends, {boundary}: MediaType): string | false {
  if (!boundary) return 'its media type names no boundary';
  // A Blob puts its type in lower case, boundary included.
  const [first = ''] = /^.*/.exec(head) ?? [];
  const isFramed = first.toLowerCase() === `--${boundary}` && tail.trimEnd().endsWith(`${first}--`);
  return !isFramed && 'it does not begin and end with its boundary';
}

const FAULTS: Partial<Record<DocumentKind, Fault>> = {
  xml: markupFault,
  svg: (ends, type) => markupFault(ends, type) || (!/<([\w.-]+:)?svg[\s/>]/.test(ends.head) && 'it has no svg element'),
  form: ({head}) => head !== '' && !/^[^\s{<"]*=/.test(head) && 'it does not begin with name=value',
  multipart: multipartFault,
};

function faultOf(step: () => void): string | false {
  try {
    step();
    return false;
  } catch (error) {
    if (error instanceof SyntaxError) return error.message;
    throw error;
  }
}

/** Reads the text piece by piece, and keeps none of it. */
export function checkText(bytes: Uint8Array, type: MediaType): Promise<void> {
  return readDecoded(bytes, charsetOf(bytes, type), (chunks, encoding) => checkChunks(chunks, {bytes, type, encoding}));
}

async function checkChunks(
  chunks: AsyncIterable<string>,
  {bytes, type, encoding}: {bytes: Uint8Array; type: MediaType; encoding: TextEncoding},
): Promise<void> {
  const kind = kindOf(type);
  const json = kind === 'json' ? new JsonSyntax() : undefined;
  const seen = {head: '', tail: '', length: 0, controls: 0};
  let fault: string | false = false;
  let offset = 0;
  for await (const chunk of chunks) {
    if (offset < HEAD_BYTES) seen.head += chunk;
    offset += CHUNK_BYTES;
    seen.tail = (seen.tail + chunk.slice(-TAIL_LENGTH)).slice(-TAIL_LENGTH);
    seen.length += chunk.length;
    seen.controls += countControls(chunk);
    fault ||= faultOf(() => json?.write(chunk));
  }
  fault ||= faultOf(() => json?.end()) || (FAULTS[kind]?.(seen, type) ?? false);

  if (looksBinary(bytes, {...encoding, ...seen})) {
    if (kind === 'multipart' && !fault) {
      throw new CardsignError('unsupported-media-type', 'The form holds a binary file, which cannot be shown in it.');
    }
    throw new CardsignError(
      'invalid-data',
      `The data is binary, not ${type.essence}. Text in UTF-16 needs a byte order mark or a charset.`,
    );
  }
  if (fault)
    throw new CardsignError('invalid-data', `The data is not valid ${json ? 'JSON' : type.essence}: ${fault}.`);
}
