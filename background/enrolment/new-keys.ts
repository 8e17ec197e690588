/** Makes keys on a token, and their requests. */
import {formatName} from '../../core/certificates/name.ts';
import {fromBase64, toBase64} from '../../core/encoding/base64.ts';
import type {Bytes} from '../../core/encoding/bytes.ts';
import {nameKeyType, type KeySpec} from '../../core/enrolment/key-spec.ts';
import {CardsignError} from '../../core/errors.ts';
import {thumbprint, verifySignature} from '../../core/keys/public-key.ts';
import type {EscrowedKey, TokenAccess} from '../../core/messages/host.ts';
import {scopeOf} from '../page/caller.ts';
import type {RequestContext} from '../page/request.ts';
import {toSignInput} from '../signing/card.ts';
import {addPendingKeys, checkRoomFor, type PendingKey} from './pending.ts';
import type {Place} from './places.ts';
import {isEscrowed, type Plan, type PreparedRequest} from './plan.ts';

interface MadeKey<Spec> {
  spec: Spec;
  record: PendingKey;
}

/** Each host call sends the PIN, so they follow one another: a wrong one costs a single try. */
export class NewKeys<Spec extends KeySpec, Part> {
  readonly #context: RequestContext;
  readonly #plan: Plan<Spec, Part>;
  /** By token. An attempt that failed after making its keys leaves them to the next. */
  readonly #made = new Map<string, MadeKey<Spec>[]>();

  constructor(context: RequestContext, plan: Plan<Spec, Part>) {
    this.#context = context;
    this.#plan = plan;
  }

  async request(place: Place, given: TokenAccess, signal: AbortSignal): Promise<Part[]> {
    const earlier = this.#made.get(given.token);
    const keys = earlier ?? (await this.#generate(place, given));
    signal.throwIfAborted();
    // A card may go on reporting its final try after the right PIN.
    const access = earlier ? given : {...given, token: keys[0]?.record.token.id ?? '', confirmedLastTry: true};

    const parts: Part[] = [];
    for (const [requestId, key] of keys.entries()) {
      const escrowed = await this.#escrow(key, access, signal);
      const publicKey = fromBase64(key.record.publicKey);
      const prepared = this.#plan.prepare({requestId, spec: key.spec, publicKey, escrowed});
      parts.push(prepared.finish(await this.#prove(key, prepared, access, signal)));
    }
    return parts;
  }

  /** It cannot be aborted, and records the keys at once, so that none is left on a token unknown to the person. */
  async #generate({token, keys}: Place, access: TokenAccess): Promise<MadeKey<Spec>[]> {
    const scope = scopeOf(this.#context.caller);
    await checkRoomFor(scope, keys.length);
    const {publicKeys, createdToken} = await this.#context.host.call('generateKeys', {...access, keys});
    const id = createdToken ?? token.id;
    const made = await Promise.all(
      this.#plan.specs.map(async (spec, index) => {
        const publicKey = expected(publicKeys[index]);
        const record: PendingKey = {
          id: await thumbprint(fromBase64(publicKey)),
          publicKey,
          token: {id, kind: token.kind, label: token.label},
          subject: formatName(this.#plan.subject.name),
          keyType: nameKeyType(spec.key),
          requestId: this.#plan.isNumbered && index,
          isRenewal: false,
          created: Date.now(),
        };
        return {spec, record};
      }),
    );
    await addPendingKeys(
      scope,
      made.map(({record}) => record),
    );
    this.#made.set(id, made);
    return made;
  }

  async #escrow(key: MadeKey<Spec>, access: TokenAccess, signal: AbortSignal): Promise<EscrowedKey | undefined> {
    const {authority} = this.#plan;
    if (!authority || !isEscrowed(this.#plan, key.spec)) return undefined;
    const params = {...access, publicKeys: [key.record.publicKey], certificate: toBase64(authority.der)};
    const {keys} = await this.#context.host.call('escrowKeys', params, {signal});
    return expected(keys[0]);
  }

  async #prove(
    {spec: {proof}, record: {publicKey}}: MadeKey<Spec>,
    {signingInput}: PreparedRequest<Part>,
    access: TokenAccess,
    signal: AbortSignal,
  ): Promise<Bytes | undefined> {
    if (!proof) return undefined;
    const inputs = [{publicKey, ...(await toSignInput(proof, signingInput))}];
    const {signatures} = await this.#context.host.call('provePossession', {...access, inputs}, {signal});
    const signature = fromBase64(expected(signatures[0]));
    // Trust rule 9.
    if (await verifySignature(fromBase64(publicKey), proof, signingInput, signature)) return signature;
    throw new CardsignError('signature-invalid', "The new key's signature does not match its public key.");
  }
}

function expected<Value>(value: Value | undefined): Value {
  if (value !== undefined) return value;
  throw new CardsignError('host-failed', 'The Cardsign host did not send all that was asked for.');
}
