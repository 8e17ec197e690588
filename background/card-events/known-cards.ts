/** All that a page learns of the cards that are present. */
import {toBase64Url} from '../../core/encoding/base64.ts';
import {sha256} from '../../core/encoding/digest.ts';
import {LIMITS} from '../../core/limits.ts';
import type {Token} from '../../core/messages/host.ts';
import type {KnownCard} from '../../core/messages/page/card-events.ts';

const NAMELESS = 'Smart card';

/** Trust rule 6: some middleware names a card after its reader, cut to the 32 bytes of a label. */
function tokenNameOf({label, reader}: Token): string {
  const namesReader = reader !== undefined && (label.includes(reader) || reader.startsWith(label));
  return label === '' || namesReader ? NAMELESS : label.slice(0, LIMITS.nameLength);
}

/**
 * A card that two modules see may have another id under the next host, but has the same keys. Only an encryption key is
 * copied to a new card.
 */
function marksOf({id, keys}: Token, salt: string): Promise<string[]> {
  const own = keys.filter(({role}) => role !== 'key-management').map(({publicKey}) => publicKey);
  const facts = [id, ...own.sort()];
  // Always as many, so that they do not tell the number of keys.
  return Promise.all(
    Array.from({length: LIMITS.cardMarks}, async (_, index) => {
      const fact = facts[index] ?? `${id} ${index}`;
      return toBase64Url(await sha256(new TextEncoder().encode(`${salt} ${fact}`)));
    }),
  );
}

/** The software token is no card. `salt` is secret, and differs for each origin. */
export function toKnownCards(tokens: Token[], salt: string): Promise<KnownCard[]> {
  return Promise.all(
    tokens
      .filter(({kind}) => kind === 'card')
      .slice(0, LIMITS.cardsFollowed)
      .map(async (token) => ({tokenName: tokenNameOf(token), marks: await marksOf(token, salt)})),
  );
}
