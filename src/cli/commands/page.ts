import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import type { Command } from 'commander';
import { unexpected } from '../../base/errors.js';
import { pageWith } from '../../formats/page-file.js';
import { examples, outputFlag } from '../flags.js';
import { readInput } from '../input.js';
import { openOutput } from '../output.js';
import type { Session } from '../session.js';

export function addPage(program: Command, session: Session): void {
  program
    .command('page')
    .description('the interactive page as one file, which works from disk with no network')
    .argument('[FILE]', 'a model or records for the page to open with, or - for standard input')
    .addOption(outputFlag('the file to write, such as page.html').makeOptionMandatory())
    .addHelpText('after', examples('page lives.csv -o engines.html', 'page vehicle.json -o vehicle.html'))
    .action(async (path: string | undefined, given: { readonly output: string }) => {
      if (/\.(csv|tsv|json|xlsx?|npy|svg)$/i.test(given.output)) {
        throw unexpected('--output', given.output, 'a name such as page.html');
      }
      const output = await openOutput(given.output, [path], session);
      const file =
        path === undefined
          ? undefined
          : { name: path === '-' ? 'input' : basename(path), bytes: await readInput(path, session) };
      await output.write([pageWith(await template(), file)]);
    });
}

function template(): Promise<string> {
  const manifest = createRequire(import.meta.url).resolve('markov-renewal/package.json');
  return readFile(join(dirname(manifest), 'dist', 'page', 'index.html'), 'utf8');
}
