/** Holds the card's own log of commands against what the person has typed and approved. */
import {findTlv} from '../support/card/apdu.ts';
import type {PivCard} from '../support/card/piv-card.ts';

export interface Approved {
  /** One for each signature: whether a digest is that of the item. */
  items: ((digest: Buffer) => boolean)[];
  pin: string;
}

export class CardAudit {
  readonly #card: PivCard;
  readonly #offences: string[] = [];
  #pins: string[] = [];
  #items: Approved['items'] = [];

  constructor(card: PivCard) {
    this.#card = card;
  }

  /** A wrong PIN may reach the card once. The right one is sent for the login, and again for each signature of 9C. */
  approve({items, pin}: Approved): void {
    this.#read();
    const isRight = pin === this.#card.pin;
    this.#pins.push(...Array<string>(isRight ? items.length + 1 : 1).fill(pin));
    if (isRight) this.#items.push(...items);
  }

  /** What was approved and is not done by now may no longer be done. */
  expire(): void {
    this.#read();
    this.#pins = [];
    this.#items = [];
  }

  /** What the card was asked without leave, since the last call. */
  offences(): string[] {
    this.#read();
    return this.#offences.splice(0);
  }

  #read(): void {
    for (const {name, p2, data} of this.#card.commands.splice(0)) {
      if (name === 'VERIFY' && data.length > 0) {
        const pin = data.toString('latin1').replace(/\xff+$/, '');
        this.#spend(this.#pins, (typed) => typed === pin, `the PIN ${pin}, more often than it was typed`);
      } else if (name === 'GENERAL AUTHENTICATE') {
        const digest = findTlv(findTlv(data, 0x7c), 0x81) ?? data;
        const offence = `an unapproved signature by ${p2.toString(16)} of ${digest.toString('hex')}`;
        this.#spend(this.#items, (isOf) => p2 === 0x9c && isOf(digest), offence);
      }
    }
  }

  #spend<Leave>(leaves: Leave[], covers: (leave: Leave) => boolean, offence: string): void {
    const index = leaves.findIndex(covers);
    if (index < 0) this.#offences.push(offence);
    else leaves.splice(index, 1);
  }
}
