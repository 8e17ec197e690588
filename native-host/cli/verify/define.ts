import {Option, type Command} from 'commander';
import type {VerifyOptions} from './options.ts';

const NOTES = `
Ends with status 0 if the file is valid, 1 if it is not, and 2 if that could not be told.
Certificates that say where to check revocation need --revocation or --crl.`;

export function defineVerify(command: Command): void {
  command
    .description('check a JWS, a CMS signature or a signed PDF')
    .argument('<file>', 'the signature or the signed document')
    .requiredOption('--trust <file...>', 'the CA certificates to trust: PEM, DER or .p7b')
    .option('--intermediates <file...>', 'other CA certificates that may complete a path')
    .addOption(new Option('--revocation <mode>', 'ask the CAs, or do not check').choices(['online', 'none']))
    .addOption(new Option('--crl <file...>', 'check revocation against these CRLs').conflicts('revocation'))
    .option('--policy <oid...>', 'require one of these certificate policies')
    .option('--time <date>', 'judge the certificates at this time, such as 2026-03-01T12:00Z')
    .option('--payload <file>', 'JWS, CMS: the data of a detached signature')
    .option('--out <file>', 'JWS, CMS: if valid, write the signed data to this new file')
    .option('--origin <origin>', 'JWS: the site that it must have been made for')
    .option('--nonce <text>', 'JWS: the nonce that it must carry')
    .option('--max-age <seconds>', 'JWS: how old it may be')
    .option('--password', 'PDF: ask for its password')
    .addOption(
      new Option('--allow-changes <kind...>', 'PDF: what a later signer may change').choices(['fields', 'annotations']),
    )
    .option('--json', 'print JSON')
    .addHelpText('after', NOTES)
    // Status 1 says that the signature is bad, which a slip in the arguments does not show.
    .exitOverride(({exitCode}) => process.exit(exitCode === 0 ? 0 : 2))
    .action(async (file: string, options: VerifyOptions) => {
      const {verify} = await import('../commands/verify.ts');
      await verify(file, options);
    });
}
