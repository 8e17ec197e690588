/** Walks the links from the browser to the certificate. The report is what `cardsign doctor --json` prints. */
import {version} from '../../package.json';
import type {Scope} from '../install/targets.ts';
import {checkCards, holdKeys} from './cards.ts';
import {broken, excusedIf, remedy, skipped, worstOf, type Finding, type Status} from './finding.ts';
import {checkHosts} from './hosts.ts';
import {checkBrowsers} from './manifests.ts';
import {checkModules} from './modules.ts';
import {withoutSerial, withoutUser} from './privacy.ts';
import {checkReaders, checkService, probeReaders} from './readers.ts';

const LINKS = ['browser', 'manifest', 'host', 'service', 'reader', 'module', 'card', 'certificate'] as const;
export type Link = (typeof LINKS)[number];

export interface Report {
  version: 1;
  cardsign: string;
  system: string;
  ok: boolean;
  firstBroken: ({link: Link} & Finding) | null;
  links: {link: Link; status: Status; findings: Finding[]}[];
}

export async function examine(scope: Scope, personal: boolean): Promise<Report> {
  const {registrations, ...browsers} = await checkBrowsers(scope);
  // Before the modules start, one of which might take the card for itself.
  const pcsc = await probeReaders();
  const {host, inventory} = await checkHosts(registrations);

  const listed = 'tokens' in inventory;
  const needsNoReader = listed && holdKeys(inventory.tokens);
  const unlisted = [skipped('The host gave no list of cards.')];
  const findings: Record<Link, Finding[]> = {
    ...browsers,
    host,
    service: excusedIf(needsNoReader, checkService(pcsc)),
    reader: excusedIf(needsNoReader, checkReaders(pcsc, personal ? String : withoutSerial)),
    module: listed
      ? await checkModules(inventory)
      : [
          broken(
            `The host cannot list cards. ${inventory.failure}`,
            remedy('Check config.json, or install Cardsign again.'),
          ),
        ],
    ...(listed
      ? await checkCards(inventory, 'readers' in pcsc ? pcsc.readers : [], personal)
      : {card: unlisted, certificate: unlisted}),
  };

  const links = LINKS.map((link) => ({
    link,
    status: worstOf(findings[link]),
    findings: personal ? findings[link] : findings[link].map(anonymize),
  }));
  const firstBroken =
    links
      .flatMap(({link, findings}) => findings.map((finding) => ({link, ...finding})))
      .find(({status}) => status === 'broken') ?? null;
  const system = `${process.platform} ${process.arch}, Node ${process.versions.node}`;
  return {version: 1, cardsign: version, system, ok: firstBroken === null, firstBroken, links};
}

function anonymize({status, message, fix}: Finding): Finding {
  return {
    status,
    message: withoutUser(message),
    ...(fix && {fix: remedy(fix.advice, ...fix.commands.map(withoutUser))}),
  };
}
