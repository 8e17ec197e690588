import {writeFile} from 'node:fs/promises';
import {id_ce_cRLDistributionPoints, id_pe_authorityInfoAccess} from '@peculiar/asn1-x509';
import {CardsignError, messageOf} from '../../../core/errors.ts';
import {readBundle} from '../../../sdk/verify/certificates/bundle.ts';
import {VerificationError} from '../../../sdk/verify/errors.ts';
import {PdfVerificationError} from '../../../sdk/verify/pdf/error.ts';
import {readBounded} from '../../read-file.ts';
import {openSecretReader} from '../secrets.ts';
import {printJson, printLines} from '../terminal.ts';
import {formatOf, type Finding} from '../verify/formats.ts';
import {expectationsOf, MAX_FILE, type VerifyOptions} from '../verify/options.ts';
import {listReport, type Report} from '../verify/report.ts';

const STATUS = {valid: 0, invalid: 1, unknown: 2};
const STATUS_SOURCES = [id_ce_cRLDistributionPoints, id_pe_authorityInfoAccess];

/** The command neither asks the network unbidden nor passes over revocation unbidden. */
function checkNothingToAsk(signatures: Finding[]): void {
  const issued = signatures.flatMap(({path = []}) => path.slice(0, -1)).flatMap(({pem}) => readBundle(pem));
  if (!issued.some(({extensions}) => extensions.some(({extnID}) => STATUS_SOURCES.includes(extnID)))) return;
  throw new VerificationError(
    'revocation-unknown',
    'All else holds, but revocation was not checked. Add --revocation online, --crl FILE or --revocation none.',
  );
}

function askPassword(): Promise<string> {
  const secrets = openSecretReader();
  return secrets.ask("the PDF's password").finally(() => secrets.close());
}

function failureOf(error: unknown): NonNullable<Report['error']> {
  if (error instanceof VerificationError) return {code: error.code, message: error.message};
  return {code: error instanceof CardsignError ? 'invalid-options' : 'internal', message: messageOf(error)};
}

async function examine(path: string, options: VerifyOptions): Promise<Report> {
  const revocation = options.crl ? 'crls' : (options.revocation ?? 'none');
  const report: Report = {version: 1, verdict: 'valid', revocation, signatures: []};
  let findings: Finding[] = [];
  try {
    const file = await readBounded(path, MAX_FILE, 'a signed file');
    const format = formatOf(file);
    report.format = format.name;
    const expected = await expectationsOf(options, format);
    if (options.password) expected.password = await askPassword();
    const {payload, signatures} = await format.verify(file, expected);
    findings = signatures;
    if (!options.crl && !options.revocation) checkNothingToAsk(signatures);
    if (options.out !== undefined && payload) await writeFile(options.out, payload, {flag: 'wx'});
  } catch (error) {
    if (error instanceof PdfVerificationError) findings = error.signatures;
    report.verdict = error instanceof VerificationError ? error.verdict : 'unknown';
    report.error = failureOf(error);
  }
  return {...report, signatures: findings.map(({error, ...rest}) => ({...rest, error: error && failureOf(error)}))};
}

export async function verify(path: string, options: VerifyOptions): Promise<void> {
  const report = await examine(path, options);
  if (options.json) printJson(report);
  else printLines(listReport(report));
  process.exitCode = STATUS[report.verdict];
}
