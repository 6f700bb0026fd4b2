import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** What a module prints in a process of its own. It imports `markov-renewal` from the package in `folder`. */
export function inNewProcess(source, folder = ROOT) {
  return execFileSync(process.execPath, ['--input-type=module', '--eval', source], {
    cwd: folder,
    encoding: 'utf8',
  });
}
