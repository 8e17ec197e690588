// Runs under Wine: wine-relay.js LAUNCHER. Starts the launcher as Chrome does, through cmd.exe and on Windows pipes.
import {spawn} from 'node:child_process';
import {createReadStream, writeSync} from 'node:fs';

// Node's own standard streams fail to open the Unix pipes that Wine hands down, so they are kept from opening.
for (const name of ['stdout', 'stderr']) Object.defineProperty(process, name, {value: undefined});

const host = spawn(`"${process.argv[2]}" chrome-extension://test/ --parent-window=0`, {shell: true});
createReadStream('', {fd: 0})
  .on('error', () => host.stdin.end())
  .pipe(host.stdin);
host.stdout.on('data', (bytes) => writeSync(1, bytes));
host.stderr.on('data', (bytes) => writeSync(2, bytes));
host.on('close', (code) => process.exit(code));
