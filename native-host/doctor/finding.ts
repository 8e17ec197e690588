import type {Remedy} from '../install/sandboxes.ts';

/** From the best to the worst. `skipped`: not looked at, since an earlier link is missing. */
const STATUSES = ['skipped', 'ok', 'warning', 'broken'] as const;
export type Status = (typeof STATUSES)[number];

export interface Finding {
  status: Status;
  message: string;
  fix?: Remedy;
}

export function ok(message: string): Finding {
  return {status: 'ok', message};
}

export function skipped(message: string): Finding {
  return {status: 'skipped', message};
}

export function warning(message: string, fix: Remedy): Finding {
  return {status: 'warning', message, fix};
}

export function broken(message: string, fix: Remedy): Finding {
  return {status: 'broken', message, fix};
}

export function remedy(advice: string, ...commands: string[]): Remedy {
  return {advice, commands};
}

/** What is broken only earns a warning if the person can sign without it. */
export function excusedIf(excused: boolean, findings: Finding[]): Finding[] {
  return findings.map((finding) =>
    excused && finding.status === 'broken' ? {...finding, status: 'warning'} : finding,
  );
}

export function worstOf(findings: Finding[]): Status {
  return STATUSES.findLast((status) => findings.some((finding) => finding.status === status)) ?? 'skipped';
}
