import {examine, type Link, type Report} from '../../doctor/examine.ts';
import type {Finding} from '../../doctor/finding.ts';
import type {Scope} from '../../install/targets.ts';
import {listRemedy} from '../remedy.ts';
import {printJson, printLines} from '../terminal.ts';

export interface DoctorOptions extends Omit<Scope, 'system'> {
  json?: boolean;
  personal?: boolean;
}

const TITLES: Record<Link, string> = {
  browser: 'Browser',
  manifest: 'Manifest',
  host: 'Host',
  service: 'PC/SC service',
  reader: 'Reader',
  module: 'Module',
  card: 'Card',
  certificate: 'Certificate',
};
const STATUS_WIDTH = 9;

export async function doctor({json, personal = false, ...scope}: DoctorOptions): Promise<void> {
  const report = await examine(scope, personal);
  if (json) printJson(report);
  else printLines(listReport(report));
  if (!report.ok) process.exitCode = 1;
}

function listReport({cardsign, system, links, firstBroken}: Report): string[] {
  const body = links.flatMap(({link, findings}) =>
    findings.length > 0 ? [TITLES[link], ...findings.flatMap(listFinding).map((line) => `  ${line}`)] : [],
  );
  const warned = links.some(({status}) => status === 'warning');
  const verdict = firstBroken?.fix
    ? [`Mend this first: ${firstBroken.message}`, ...listRemedy(firstBroken.fix)]
    : [`You can sign.${warned ? ' A warning matters only if you want to use what it names.' : ''}`];
  return [`Cardsign ${cardsign} on ${system}`, '', ...body, '', ...verdict];
}

/** What is broken is mended one thing at a time, so its remedy comes at the end. */
function listFinding({status, message, fix}: Finding): string[] {
  const remedy = status === 'warning' && fix ? listRemedy(fix) : [];
  return [status.padEnd(STATUS_WIDTH) + message, ...remedy.map((line) => ' '.repeat(STATUS_WIDTH) + line)];
}
