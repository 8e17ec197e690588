import {crc32, deflateSync} from 'node:zlib';

type Rgba = [number, number, number, number];

function numbers(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

function chunk(name: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat([Buffer.from(name), ...parts]);
  return Buffer.concat([numbers(body.length - 4), body, numbers(crc32(body))]);
}

/** A square of one colour. With `frame`, an animation of that one frame, which leaves the still picture out. */
export function makePng(still: Rgba, {frame, side = 64}: {frame?: Rgba; side?: number} = {}): Buffer {
  const pixels = (colour: Rgba): Buffer =>
    deflateSync(
      Buffer.alloc(side * (1 + side * 4), Buffer.concat([Buffer.of(0), Buffer.alloc(side * 4, Buffer.from(colour))])),
    );
  const control = (sequence: number): Buffer =>
    chunk('fcTL', numbers(sequence, side, side, 0, 0), Buffer.of(0, 1, 0, 10, 0, 0));
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', numbers(side, side), Buffer.of(8, 6, 0, 0, 0)),
    ...(frame ? [chunk('acTL', numbers(1, 1))] : []),
    chunk('IDAT', pixels(still)),
    ...(frame ? [control(0), chunk('fdAT', numbers(1), pixels(frame))] : []),
    chunk('IEND'),
  ]);
}
