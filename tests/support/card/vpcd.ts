// The card's side of the vpcd reader driver's protocol: frames of a 16-bit length and a payload.
import {connect, type Socket} from 'node:net';
import {parseCommand, uint16} from './apdu.ts';
import type {PivCard} from './piv-card.ts';

/** The other one-byte frames are power off, power on and reset. */
const SEND_ATR = 4;

/** The card is in the reader until the returned socket is destroyed. */
export function connectCard(card: PivCard, path: string): Socket {
  const socket = connect(path);
  const send = (payload: Buffer): void => void socket.write(Buffer.concat([uint16(payload.length), payload]));

  async function handle(frame: Buffer): Promise<void> {
    if (frame.length === 1) return frame[0] === SEND_ATR ? send(card.atr) : card.reset();
    const command = parseCommand(frame);
    card.commands.push(command);
    await card.beforeCommand?.(command);
    if (!socket.destroyed) send(card.respond(command));
  }

  let buffered = Buffer.alloc(0);
  socket.on('data', (chunk: Buffer) => {
    buffered = Buffer.concat([buffered, chunk]);
    while (buffered.length >= 2) {
      const end = 2 + buffered.readUInt16BE();
      if (buffered.length < end) return;
      // The driver waits for each answer, so commands cannot overtake each other.
      void handle(buffered.subarray(2, end));
      buffered = buffered.subarray(end);
    }
  });
  // A broken connection is a removed card, which is how the middleware reports it.
  socket.on('error', () => socket.destroy());
  card.reset();
  return socket;
}
