/** The links "card" and "certificate". */
import {JWA_ALGORITHMS} from '../../core/algorithms/normalize.ts';
import {toSignatureAlgorithm} from '../../core/algorithms/signature.ts';
import {listCandidates, type Candidate} from '../../core/keys/candidates.ts';
import {judgeForSigning} from '../../core/keys/suitability.ts';
import type {Inventory, PinStatus, Token} from '../../core/messages/host.ts';
import {broken, excusedIf, ok, remedy, skipped, warning, type Finding} from './finding.ts';
import type {Reader} from './pcsc.ts';
import {cardsignCommand, installCommands} from './system.ts';

const SOON_MILLISECONDS = 30 * 86_400_000;
const ALGORITHMS = JWA_ALGORITHMS.filter(({name}) => name !== 'HMAC').map(({jwa}) => toSignatureAlgorithm(jwa));

const MIND_THE_PIN = remedy('Be sure of the PIN before you type it. The right one gives all tries back.');
const PIN_FINDINGS: Record<PinStatus['tries'], (name: string) => Finding> = {
  unknown: (name) => ok(`${name} can be read.`),
  low: (name) => warning(`${name}: a wrong PIN has been entered since the last right one.`, MIND_THE_PIN),
  final: (name) => warning(`${name}: one more wrong PIN will lock it.`, MIND_THE_PIN),
  locked: (name) => broken(`${name}: the PIN is locked.`, remedy('Ask the office that issued the card to unlock it.')),
};

/** Keys that are in reach show that the links before them are not in the way. An empty token shows nothing. */
export function holdKeys(tokens: Token[]): boolean {
  return tokens.some(({keys}) => keys.length > 0);
}

export async function checkCards(
  inventory: Inventory,
  readers: Reader[],
  personal: boolean,
): Promise<Record<'card' | 'certificate', Finding[]>> {
  const candidates = await listCandidates(inventory);
  const cards = inventory.tokens.filter(({kind}) => kind === 'card');
  const judged = inventory.tokens.map((token) => {
    const kind = token.kind === 'software' ? 'The software token' : `Card ${cards.indexOf(token) + 1}`;
    const name = personal ? `${kind} (${token.label})` : kind;
    const own = candidates.filter((candidate) => candidate.token === token);
    return {pin: PIN_FINDINGS[token.pin.tries](name), certificates: checkToken(token, name, own, personal)};
  });
  const canSign = judged.some(({pin, certificates}) => [pin, ...certificates].every(({status}) => status !== 'broken'));
  const unread = excusedIf(holdKeys(inventory.tokens), checkUnread(readers, cards));
  const card = [
    ...excusedIf(
      canSign,
      judged.map(({pin}) => pin),
    ),
    ...unread,
  ];
  const certificate = excusedIf(
    canSign,
    judged.flatMap(({certificates}) => certificates),
  );
  return {
    card: card.length > 0 ? card : [skipped('There is no reader to hold a card.')],
    certificate: certificate.length > 0 ? certificate : [skipped('There is no card to read.')],
  };
}

/** Says why the readers yield no card. */
function checkUnread(readers: Reader[], cards: Token[]): Finding[] {
  const holds = (state: Reader['card']): boolean => readers.some(({card}) => card === state);
  if (holds('mute')) {
    return [broken('A card does not answer.', remedy('Take it out, wipe its chip and put it back, chip first.'))];
  }
  if (readers.length === 0 || cards.length >= Math.max(1, readers.filter(({card}) => card !== 'absent').length))
    return [];
  if (holds('exclusive')) {
    const advice = 'Close the other program. If it is GnuPG, run:';
    return [broken('Another program keeps the card to itself.', remedy(advice, 'gpgconf --kill scdaemon'))];
  }
  if (!holds('present')) return [broken('No card is in the reader.', remedy('Insert your card, chip first.'))];
  const advice =
    'Install the card software that its issuer names, and add the path of its PKCS#11 module to "modules" in ' +
    "Cardsign's config.json. OpenSC reads most cards.";
  return [
    broken('A card is in the reader, but no module recognises it.', remedy(advice, ...installCommands('module'))),
  ];
}

/** A card usually has keys that are not for signing, and old certificates. They matter only if it has no other. */
function checkToken(token: Token, name: string, candidates: Candidate[], personal: boolean): Finding[] {
  const renew =
    token.kind === 'software'
      ? remedy('Get a current signing certificate from its issuer, and import it:', cardsignCommand('import FILE.p12'))
      : remedy('Ask the office that issued the card for a current signing certificate.');
  const now = Date.now();
  const findings = candidates.flatMap((candidate): Finding[] => {
    const {certificate, keyType} = candidate.description;
    if (!certificate) return [];
    const subject = `${name}: the ${keyType} certificate${personal ? ` of ${certificate.holder}` : ''}`;
    const when = (time: number): string => (personal ? ` (${new Date(time).toISOString().slice(0, 10)})` : '');
    const verdict = judgeForSigning(candidate, {algorithms: ALGORITHMS, issuers: [], now});
    if ('algorithm' in verdict) {
      if (certificate.notAfter - now > SOON_MILLISECONDS) return [ok(`${subject} can sign.`)];
      return [warning(`${subject} can sign, but expires within 30 days${when(certificate.notAfter)}.`, renew)];
    }
    if (verdict.unsuitable === 'expired')
      return [broken(`${subject} has expired${when(certificate.notAfter)}.`, renew)];
    if (verdict.unsuitable !== 'not-yet-valid') return [];
    const advice = `This computer's clock says ${new Date(now).toDateString()}. Correct it if that is wrong; otherwise wait.`;
    return [broken(`${subject} is not yet valid${when(certificate.notBefore)}.`, remedy(advice))];
  });
  if (findings.length === 0) return [broken(`${name} has no signing key with a certificate.`, renew)];
  return excusedIf(
    findings.some(({status}) => status !== 'broken'),
    findings,
  );
}
