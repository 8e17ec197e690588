/** A PDF of one page, for whoever has none at hand. */
const PAGE = `BT /F1 22 Tf 72 700 Td (Purchase order 1042) Tj
/F1 12 Tf 20 TL 0 -20 Td (12 smart card readers at $18.50 each) ' (Total: $222.00) '
T* (This is an example and binds no one.) ' ET`;

const OBJECTS = [
  '<< /Type /Catalog /Pages 2 0 R >>',
  '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
  '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents 4 0 R /Resources << /Font << /F1 5 0 R >> >> >>',
  `<< /Length ${PAGE.length} >>\nstream\n${PAGE}\nendstream`,
  '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
];

export function samplePdf() {
  const count = OBJECTS.length + 1;
  let body = '%PDF-1.7\n';
  let table = `xref\n0 ${count}\n0000000000 65535 f \n`;
  for (const [index, object] of OBJECTS.entries()) {
    table += `${String(body.length).padStart(10, '0')} 00000 n \n`;
    body += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${count} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF\n`;
  return new File([body, table, trailer], 'purchase-order.pdf', {type: 'application/pdf'});
}
