import {readdirSync, readFileSync, readlinkSync} from 'node:fs';

export interface SeenProcess {
  pid: number;
  commandLine: string;
  environment: string;
}

/** The host and module processes of one test, told apart by their CARDSIGN_HOME. */
export function hostProcesses(home: string): SeenProcess[] {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const commandLine = readFileSync(`/proc/${pid}/cmdline`, 'utf8');
        if (!/\/(host|pkcs11-worker)\.js/.test(commandLine)) return [];
        const environment = readFileSync(`/proc/${pid}/environ`, 'utf8');
        return environment.includes(`CARDSIGN_HOME=${home}\0`) ? [{pid: Number(pid), commandLine, environment}] : [];
      } catch {
        return [];
      }
    });
}

/** The process's TCP and UDP sockets, and its listening Unix sockets, as lines of the kernel's tables. */
export function networkSocketsOf(pid: number): string[] {
  const inodes = readdirSync(`/proc/${pid}/fd`).flatMap((fd) => {
    try {
      return /^socket:\[(\d+)]$/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [];
    } catch {
      return [];
    }
  });
  const rows = (table: string) =>
    readFileSync(`/proc/${pid}/net/${table}`, 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/));
  const internet = readdirSync(`/proc/${pid}/net`).filter((table) => /^(tcp|udp)6?$/.test(table));
  return [
    ...internet.flatMap(rows).filter((row) => inodes.includes(row[9]!)),
    ...rows('unix').filter((row) => inodes.includes(row[6]!) && row[3] === '00010000'),
  ].map((row) => row.join(' '));
}
