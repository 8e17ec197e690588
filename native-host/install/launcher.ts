/** A browser starts one file, often without the PATH of a shell, so a script names Node and the host in full. */
import {HOST_NAME} from '../../core/messages/host.ts';

export interface Launch {
  node: string;
  host: string;
  /** Used unless the browser's environment sets CARDSIGN_HOME itself. */
  home: string | undefined;
  /** The browser is a Flatpak, so the script first has itself started outside the sandbox. */
  flatpak?: boolean;
}

interface Launcher {
  fileName: string;
  script(launch: Launch): string;
  /** The path of Node in a script that `script` wrote. */
  recordedNode(script: string): string | undefined;
}

/** Node parses the certificates that this names at each start, which can double it, and the host makes no connection. */
const UNWANTED_VARIABLE = 'NODE_EXTRA_CA_CERTS';

const SHELL: Launcher = {
  fileName: `${HOST_NAME}.sh`,
  script: ({node, host, home, flatpak}) =>
    [
      '#!/bin/sh',
      ...(flatpak ? ['[ -z "$FLATPAK_ID" ] || exec flatpak-spawn --host --watch-bus "$0" "$@"'] : []),
      ...(home ? [`[ -n "$CARDSIGN_HOME" ] || export CARDSIGN_HOME=${quoteForShell(home)}`] : []),
      `unset ${UNWANTED_VARIABLE}`,
      `node=${quoteForShell(node)}`,
      '# An upgrade of Node may have moved it.',
      '[ -x "$node" ] || node=node',
      `exec "$node" ${quoteForShell(host)} "$@"`,
      '',
    ].join('\n'),
  recordedNode: (script) => /^node='((?:[^']|'\\'')*)'$/m.exec(script)?.[1]?.replaceAll("'\\''", "'"),
};

const BATCH: Launcher = {
  fileName: `${HOST_NAME}.bat`,
  script: ({node, host, home}) =>
    [
      '@echo off',
      'rem The paths below are UTF-8. Without <nul, chcp would consume the first message.',
      'chcp 65001 >nul <nul',
      'setlocal DisableDelayedExpansion',
      ...(home ? [`if not defined CARDSIGN_HOME set ${quoteForBatch(`CARDSIGN_HOME=${home}`)}`] : []),
      `set "${UNWANTED_VARIABLE}="`,
      `${quoteForBatch(node)} ${quoteForBatch(host)} %*`,
      '',
    ].join('\r\n'),
  recordedNode: (script) => /^"([^"]*)" "/m.exec(script)?.[1]?.replaceAll('%%', '%'),
};

export function launcherFor(platform: NodeJS.Platform): Launcher {
  return platform === 'win32' ? BATCH : SHELL;
}

function quoteForShell(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

function quoteForBatch(text: string): string {
  return `"${text.replaceAll('%', '%%')}"`;
}
