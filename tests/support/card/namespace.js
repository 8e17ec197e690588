// Process 1 of the rig's private namespaces: runs pcscd, and relays one Unix socket to each reader's TCP port.
// It exits when its standard input closes, and the kernel then ends everything else in the namespace.
import {execFileSync, spawn} from 'node:child_process';
import {copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync} from 'node:fs';
import {connect, createServer} from 'node:net';
import {join} from 'node:path';
import process from 'node:process';
import {pipeline} from 'node:stream';

const FIRST_PORT = 35963;
const [folder, driver, readerName, ...readerSockets] = process.argv.slice(2);
if (process.pid !== 1) throw new Error('This script mounts over /run: only startCardRig() may run it.');

process.on('exit', () => rmSync(folder, {recursive: true, force: true}));
process.stdin.on('end', () => process.exit()).resume();
process.on('SIGINT', () => process.exit());

// Hide the machine's own pcscd and real readers.
for (const path of ['/run', '/dev/bus/usb'].filter(existsSync)) execFileSync('mount', ['-t', 'tmpfs', 'tmpfs', path]);
mkdirSync('/run/pcscd');
execFileSync('mount', ['--bind', folder, '/run/pcscd']);

execFileSync('ip', ['link', 'set', 'lo', 'up']);
// Without quickack, delayed acknowledgements stall every card command.
execFileSync('ip', 'route replace local 127.0.0.1 dev lo table local quickack 1'.split(' '));

for (const [index, path] of readerSockets.entries()) {
  createServer((card) => {
    const reader = connect({host: '127.0.0.1', port: FIRST_PORT + index, noDelay: true});
    pipeline(card, reader, card, () => reader.destroy());
  }).listen(path);
}

// A copy keeps the path of the checkout, which may hold spaces, out of the configuration file.
const library = join(folder, 'libifdvpcd.so');
copyFileSync(driver, library);
const config = join(folder, 'reader.conf.d');
mkdirSync(config);
writeFileSync(
  join(config, 'vpcd'),
  `FRIENDLYNAME "${readerName}"\nDEVICENAME /dev/null:${FIRST_PORT}\nLIBPATH ${library}\nCHANNELID ${FIRST_PORT}\n`,
);
spawn('pcscd', ['--foreground', '--info', '--config', config], {stdio: ['ignore', 'inherit', 'inherit']}).on(
  'exit',
  () => process.exit(1),
);
