import {randomBytes} from 'node:crypto';
import {deflateSync} from 'node:zlib';
import {expect, onTestFinished, test, vi} from 'vitest';
import {CallRate} from '../../../background/page/rate.ts';
import {integer, octets, oid, sequence, tagged} from '../../../core/encoding/der.ts';
import {LIMITS} from '../../../core/limits.ts';
import {planPades} from '../../../core/pdf/pades.ts';
import {verifyPdf} from '../../../sdk/verify/index.ts';
import {makePdf, qpdf, signatureField} from '../../support/pdf.ts';
import {sign} from '../core/pdf/sign.ts';
import {trust} from '../verify/formats/signing.ts';

// The same refusals, for less unpacking.
vi.mock('../../../core/limits.ts', async (original) => {
  const real = await original<{LIMITS: object}>();
  return {...real, LIMITS: {...real.LIMITS, pdfUnpackedBytes: 2 ** 20}};
});

/** A PDF of cross-reference streams alone, each of which continues the one before. */
function crossReferences(entries: string, data: Buffer, count = 1) {
  let [text, previous] = ['%PDF-1.7\n', 0];
  for (let number = 1; number <= count; number++) {
    const own = `/Length ${data.length}${previous ? `/Prev ${previous}` : ''}`;
    previous = text.length;
    text += `${number} 0 obj<</Type/XRef/Root 9 0 R${entries}${own}>>stream\n${data.toString('latin1')}\nendstream endobj\n`;
  }
  return new Uint8Array(Buffer.from(`${text}startxref\n${previous}\n%%EOF`, 'latin1'));
}

const ONE = '/Size 1/W[1 1 1]';
const FLATE = `${ONE}/Filter/FlateDecode`;
const zeros = (mebibytes: number) => deflateSync(Buffer.alloc(mebibytes * 2 ** 20));

test.for(
  Object.entries({
    'one stream': crossReferences(FLATE, zeros(2)),
    'a stream packed twice': crossReferences(`${ONE}/Filter[/FlateDecode/FlateDecode]`, deflateSync(zeros(2))),
    'streams that are each small': crossReferences(FLATE, zeros(0.25), 5),
    'a stream with wide fields': crossReferences('/Size 1/W[1 8 1]/Filter/FlateDecode', zeros(2)),
    'runs of one byte': crossReferences(`${ONE}/Filter/RunLengthDecode`, Buffer.alloc(20_000, 129)),
    'objects that take no bytes': crossReferences('/Size 999999999999/W[0 0 0]', Buffer.alloc(1)),
  }),
)('a PDF that unpacks past the limit is refused: %s', async ([, pdf]) => {
  await expect(planPades(pdf, {signingTime: 0})).rejects.toMatchObject({reason: 'too-large'});
  await expect(verifyPdf(pdf, trust)).rejects.toMatchObject({code: 'too-large'});
});

test('a PDF whose rows have no width is damaged', async () => {
  const pdf = crossReferences(`${FLATE}/DecodeParms<</Predictor 2/Columns 0>>`, zeros(0.25));
  await expect(planPades(pdf, {signingTime: 0})).rejects.toThrow('rows of no width');
});

test("a PDF's signatures share one allowance of certificates, in which a repeated one counts once", async () => {
  async function codesWith(certificateOf: () => Uint8Array<ArrayBuffer>) {
    const values = Array.from({length: 10}, () => {
      const body = sequence(integer(1), sequence(), sequence(oid('1.2.3')), tagged(0, certificateOf()), sequence());
      return `<${Buffer.from(sequence(oid('1.2.840.113549.1.7.2'), tagged(0, body))).toString('hex')}>`;
    });
    const field = (value: string, at: number) =>
      signatureField(`s${at}`, `/V <</SubFilter/adbe.pkcs7.detached/ByteRange[${' '.repeat(30)}]/Contents${value}>>`);
    const pdf = Buffer.from(makePdf({fields: values.map(field)}));
    for (let at = -1; (at = pdf.indexOf('/Contents<', at + 1)) > 0;) {
      const end = pdf.indexOf('>', at) + 1;
      pdf.write(`0 ${at + 9} ${end} ${pdf.length - end}`, at - 31);
    }
    const {signatures} = await verifyPdf(pdf, trust).catch((error) => error);
    return signatures.map(({error}) => error.code);
  }
  const large = () => sequence(octets(new Uint8Array(randomBytes(30_000))));
  const same = large();
  expect(await codesWith(() => same)).toEqual(Array(10).fill('malformed'));
  expect(await codesWith(large)).toEqual([...Array(8).fill('malformed'), 'too-large', 'too-large']);
});

test('verifying an encrypted PDF prints nothing', async () => {
  const signed = await sign(qpdf(makePdf(), '--encrypt', '', 'owner', '256', '--'));
  const warn = vi.spyOn(console, 'warn');
  onTestFinished(() => warn.mockRestore());
  expect((await verifyPdf(signed, trust)).signatures).toHaveLength(1);
  expect(warn).not.toHaveBeenCalled();
  expect(console.warn).toBe(warn);
});

test("an origin's calls are limited in number and in rate, and another's are not touched", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const rate = new CallRate();
  const quick = (scope: string) => rate.admit(scope, () => Promise.resolve('done'));
  let finish!: () => void;
  const slow = new Promise<void>((resolve) => (finish = resolve));
  const open = Array.from({length: LIMITS.openCalls}, () => rate.admit('a', () => slow));
  await expect(quick('a')).rejects.toThrow('4096 calls open');
  finish();
  await Promise.all(open);

  for (let made = open.length; made < LIMITS.callsPerPeriod; made++) await quick('a');
  await expect(quick('a')).rejects.toThrow('20000 calls within 10 s');
  expect(await quick('b')).toBe('done');
  vi.advanceTimersByTime(LIMITS.callPeriodMs);
  expect(await quick('a')).toBe('done');
});
