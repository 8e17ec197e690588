/** Windows PowerShell writes UTF-16, and Notepad may write a byte order mark, which the decoder drops. */
export function decodeTextFile(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}
