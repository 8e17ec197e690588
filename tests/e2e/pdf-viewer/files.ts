import {makePdf, qpdf, signatureField} from '../../support/pdf.ts';

export const PASSWORD = 'open sesame';

function stream(entries: string, data: string): string {
  return `<<${entries} /Length ${data.length}>>\nstream\n${data}\nendstream`;
}

function image(entries: string, data: Buffer): string {
  return stream(`/Subtype /Image /Width 8 /Height 8 ${entries}`, data.toString('latin1'));
}

function locked(pdf: Uint8Array): Uint8Array {
  return qpdf(pdf, '--encrypt', PASSWORD, 'owner', '256', '--');
}

/** A black square: a page information segment, then one generic region in MMR coding (ITU-T T.88, 7.4.8 and 7.4.6). */
const JBIG2 = [
  '00000000 30 00 01 00000013 00000008 00000008 00000000 00000000 00 0000',
  '00000001 26 00 01 00000016 00000008 00000008 00000000 00000000 00 01 26a2fffe',
].join('');
/** A red square, from OpenJPEG. */
const JPEG_2000 =
  '/0//UQAvAAAAAAAIAAAACAAAAAAAAAAAAAAACAAAAAgAAAAAAAAAAAADBwEBBwEBBwEB/1IADAAAAAEAAAQEAAH/XAAEQED/ZAAFAAF4/5AACgAAAAAAJgAB/5PPtBQUAFyvh9+AKBFQVKNv34AoEVBUo2//2Q==';
const HELVETICA = '<</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>';
const GOTHIC = `<</Type /Font /Subtype /Type0 /BaseFont /MS-Gothic /Encoding /90ms-RKSJ-H /DescendantFonts [
  <</Type /Font /Subtype /CIDFontType2 /BaseFont /MS-Gothic /CIDSystemInfo <</Registry (Adobe) /Ordering (Japan1) /Supplement 2>>
    /FontDescriptor <</Type /FontDescriptor /FontName /MS-Gothic /Flags 4>>>>]>>`;

/** Its first page has both scans along the top, and a field whose value has no appearance at the bottom. */
export function crowded(link: string): Uint8Array {
  return makePdf({
    catalog: `/OpenAction <</S /JavaScript /JS (app.launchURL\\("${link}"\\))>>
      /AcroForm <</Fields [5 0 R 11 0 R] /XFA 10 0 R>>
      /OCProperties <</OCGs [8 0 R] /D <</OFF [8 0 R]>>>>
      /Names <</EmbeddedFiles <</Names [(terms.txt) <</Type /Filespec /F (terms.txt) /EF <</F 9 0 R>>>>]>>>>`,
    page: `/Annots [5 0 R 11 0 R] /Resources <</Font <</F1 ${HELVETICA} /F2 ${GOTHIC}>> /XObject <</A 6 0 R /B 7 0 R>> /Properties <</L 8 0 R>>>>`,
    content: `q 100 0 0 100 0 200 cm /A Do Q q 100 0 0 100 100 200 cm /B Do Q /OC /L BDC 300 200 100 100 re f EMC
      BT /F1 18 Tf 20 160 Td (Lease of one boat) Tj /F2 18 Tf 0 -30 Td <93FA967B8CEA> Tj ET`,
    objects: [
      `<</Subtype /Widget /FT /Tx /T (rent) /V (900 a month) /Rect [20 20 220 60] /DA (/F1 24 Tf 0 g) /DR <</Font <</F1 ${HELVETICA}>>>>>>`,
      image(
        '/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /JBIG2Decode',
        Buffer.from(JBIG2.replaceAll(' ', ''), 'hex'),
      ),
      image('/ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /JPXDecode', Buffer.from(JPEG_2000, 'base64')),
      '<</Type /OCG /Name (Small print)>>',
      stream('/Type /EmbeddedFile', 'More terms'),
      stream('', '<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/"/>'),
      '<</Subtype /Widget /FT /Tx /Ff 4096 /T (low) /V (No pets) /Rect [250 20 390 32] /AP <</N 12 0 R>>>>',
      stream('/Subtype /Form /BBox [0 0 140 12]', '/Tx BMC EMC'),
    ],
  });
}

export function long(pages: number): Uint8Array {
  const pdf = makePdf({
    page: `/Resources <</Font <</F1 ${HELVETICA}>>>>`,
    content: 'BT /F1 18 Tf 20 160 Td (The same again) Tj ET',
  });
  return qpdf(pdf, '--pages', '.', Array(pages).fill(1).join(), '--');
}

export const lockedForm = locked(
  makePdf({
    page: '/Rotate 90 /CropBox [10 20 400 300]',
    fields: [signatureField('Tenant', '/Rect [50 50 110 250]'), signatureField('Owner', '/Rect [300 40 360 240]')],
  }),
);

export const lockedCertified = locked(
  makePdf({
    catalog: '/Perms <</DocMDP 6 0 R>>',
    fields: [signatureField('Author', '/Rect [0 0 0 0] /V 6 0 R')],
    objects: [
      '<</Type /Sig /ByteRange [0 1 2 3] /Contents <00> /Reference [<</TransformMethod /DocMDP /TransformParams <</P 1>>>>]>>',
    ],
  }),
);

const NOISE = 'Nothing that any filter could unpack.';

export const UNSHOWABLE: [what: string, pdf: Uint8Array, cause: RegExp][] = [
  ['has only a header', Buffer.from(`%PDF-1.7\n${NOISE}\n%%EOF\n`), /cannot be shown/],
  [
    'has a damaged page',
    Buffer.from(
      Buffer.from(makePdf({objects: [stream('/Filter /FlateDecode', NOISE)]}))
        .toString('latin1')
        .replace('/Contents 4', '/Contents 5'),
    ),
    /Page 1 of the PDF is damaged/,
  ],
  [
    'has a damaged scan',
    makePdf({
      page: '/Resources <</XObject <</A 5 0 R>>>>',
      content: '400 0 0 300 0 0 cm /A Do',
      objects: [image('/ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /JPXDecode', Buffer.from(NOISE))],
    }),
    /Page 1: A picture in it cannot be decoded/,
  ],
];
