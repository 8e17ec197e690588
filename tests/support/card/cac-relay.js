// libcacard's CAC as a card in a virtual reader. It runs apart because NSS can be set up only once in a process.
import {Buffer} from 'node:buffer';
import {connect} from 'node:net';
import process from 'node:process';
import koffi from 'koffi';

const [reader, options] = process.argv.slice(2);
const library = koffi.load('libcacard.so.0');
const parseOptions = library.func('void *vcard_emul_options(const char *)');
const initialize = library.func('int vcard_emul_init(void *)');
const findReader = library.func('void *vreader_get_reader_by_name(const char *)');
const powerOn = library.func('int vreader_power_on(void *, void *, _Inout_ int *)');
const transfer = library.func('int vreader_xfr_bytes(void *, void *, int, void *, _Inout_ int *)');

if (initialize(parseOptions(options)) !== 0) throw new Error('libcacard did not start.');
const card = findReader('Test');

function output(call) {
  const bytes = Buffer.alloc(4096);
  const length = [bytes.length];
  call(bytes, length);
  return bytes.subarray(0, length[0]);
}

const reset = () => output((...answer) => powerOn(card, ...answer));
const atr = reset();
const socket = connect(reader);
const send = (payload) => socket.write(Buffer.concat([Buffer.of(payload.length >> 8, payload.length & 0xff), payload]));

let buffered = Buffer.alloc(0);
socket.on('data', (chunk) => {
  buffered = Buffer.concat([buffered, chunk]);
  while (buffered.length >= 2 && buffered.length >= 2 + buffered.readUInt16BE()) {
    const frame = buffered.subarray(2, 2 + buffered.readUInt16BE());
    buffered = buffered.subarray(2 + frame.length);
    if (frame.length === 1) {
      if (frame[0] === 4) send(atr);
      else reset();
      continue;
    }
    if (frame[1] === 0x20 && frame.length > 5) process.stdout.write('PIN\n');
    send(output((...answer) => transfer(card, frame, frame.length, ...answer)));
  }
});
socket.on('error', () => socket.destroy());
