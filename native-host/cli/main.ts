#!/usr/bin/env node
/** The `cardsign` command. Each subcommand is loaded only when it runs. */
import {Command, Option} from 'commander';
import {messageOf} from '../../core/errors.ts';
import {version} from '../../package.json';
import {BROWSERS} from '../install/browsers.ts';
import type {Scope} from '../install/targets.ts';
import type {DoctorOptions} from './commands/doctor.ts';
import type {ProvisionOptions} from './commands/provision.ts';
import {print, printFailure} from './terminal.ts';
import {defineVerify} from './verify/define.ts';

const program = new Command('cardsign')
  .description('Sets up and inspects the program that lets the Cardsign extension reach your smart card.')
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError('Run "cardsign help" for the commands and their options.');

function scopedCommand(name: string): Command {
  return program
    .command(name)
    .addOption(new Option('--browser <name>', 'only this browser').choices(Object.keys(BROWSERS)))
    .addOption(new Option('--user-data-dir <dir>', 'only this Chromium-based profile folder').conflicts('system'));
}

const FOR_ALL_USERS = 'for all users of this computer (needs administrator rights)';

scopedCommand('install')
  .description('register the host with your browsers')
  .option('--system', FOR_ALL_USERS)
  .option('--extension-id <id...>', 'also allow the extension with this id')
  .action(async (options: Scope & {extensionId?: string[]}) => {
    const {install} = await import('./commands/install.ts');
    await install(options, options.extensionId ?? []);
  });

scopedCommand('uninstall')
  .description('remove the host from your browsers; your keys are kept')
  .option('--system', FOR_ALL_USERS)
  .action(async (options: Scope) => {
    const {uninstall} = await import('./commands/uninstall.ts');
    await uninstall(options);
  });

scopedCommand('doctor')
  .description('check each link from browser to card, and say how to mend it; needs no PIN')
  .option('--json', 'print JSON')
  .option('--personal', 'also show names, card labels, serial numbers and your user name')
  .action(async (options: DoctorOptions) => {
    const {doctor} = await import('./commands/doctor.ts');
    await doctor(options);
  });

// doctor runs this in a process that it can end.
program.command('probe-readers', {hidden: true}).action(async () => {
  const {askPcsc} = await import('../doctor/pcsc.ts');
  print(JSON.stringify(askPcsc()));
});

program
  .command('keys')
  .description('list tokens, keys and certificates; needs no PIN')
  .option('--json', 'print JSON')
  .action(async (options: {json?: boolean}) => {
    const {keys} = await import('./commands/keys.ts');
    await keys(options);
  });

program
  .command('import')
  .description('copy the keys and certificates of a PKCS#12 file into the software token')
  .argument('<file>', 'a .p12 or .pfx file')
  .addHelpText('after', "\nAsks for the file's password, then the token's PIN. A script pipes them in as two lines.")
  .action(async (file: string) => {
    const {importFile} = await import('./commands/import.ts');
    await importFile(file);
  });

const ADDING = ['algorithm', 'file', 'encoding', 'generate'];

program
  .command('provision')
  .description('put a named secret in the software token; each site that you allow gets its own key from it')
  .argument('[name]', 'what sites ask for, such as AuthKey or urn:com:corp:mail')
  .option(
    '--algorithm <name>',
    "of the sites' keys: HMAC, HMAC-SHA-384, HMAC-SHA-512, AES-GCM, -CBC, -CTR, -KW or HKDF",
  )
  .option('--file <file>', 'read the secret from this file')
  .addOption(new Option('--encoding <name>', 'of the secret').choices(['hex', 'base64', 'raw']).default('hex'))
  .addOption(new Option('--generate', 'make a random secret, and show it once').conflicts(['file', 'encoding']))
  .addOption(new Option('--list', 'list the secrets; needs no PIN').conflicts([...ADDING, 'remove']))
  .addOption(new Option('--remove', 'remove the secret').conflicts(ADDING))
  .addHelpText(
    'after',
    "\nAsks for the secret, unless --file or --generate gives it, then for the token's PIN. A script pipes in a line each.",
  )
  .action(async (name: string | undefined, options: ProvisionOptions) => {
    const {provision} = await import('./commands/provision.ts');
    await provision(name, options);
  });

defineVerify(program.command('verify'));

program
  .command('demo')
  .description('open the demo site in a throwaway browser profile')
  .argument('[arguments...]', 'passed on to the demo')
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (parameters: string[]) => {
    const {demo} = await import('./commands/demo.ts');
    await demo(parameters);
  });

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') printFailure(error.message);
});

program.parseAsync().catch((error: unknown) => printFailure(messageOf(error)));
