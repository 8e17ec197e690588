import type {Bytes} from '../../core/encoding/bytes.ts';

/** Reads straight into one buffer, and tells each whole percent that is done. */
export async function readBlob(blob: Blob, onPercent: (percent: number) => void): Promise<Bytes> {
  const reader = blob.stream().getReader({mode: 'byob'});
  let buffer = new ArrayBuffer(blob.size);
  let offset = 0;
  while (offset < blob.size) {
    // Each read takes the buffer away, and hands it back with its result.
    const {done, value} = await reader.read(new Uint8Array(buffer, offset));
    if (done) throw new Error('the data ended early');
    buffer = value.buffer;
    offset += value.length;
    onPercent(Math.floor((100 * offset) / blob.size));
  }
  return new Uint8Array(buffer);
}
