// Where results go, and in which format.
import { extname } from 'node:path';
import { checkChoice } from '../base/checks.js';
import { show, unexpected } from '../base/errors.js';
import { asJsonEscape, printable, UNPRINTABLE } from '../formats/text.js';
import { findDestination, identityOf } from './destination.js';
import { fileError, mistake } from './messages.js';
import type { Session } from './session.js';
import type { Chunks } from './streams.js';

export type Format = 'text' | 'csv' | 'json' | 'npy' | 'svg';

export interface OutputFlags {
  readonly output?: string;
  readonly format?: string;
  readonly json?: boolean;
}

export interface Output {
  readonly isFile: boolean;
  /** For the share written so far. There is none where the result itself goes to the terminal. */
  readonly onProgress: ((fraction: number) => void) | undefined;
  write(chunks: Chunks): Promise<void>;
}

/**
 * The format that the flags name, or else the end of the output file's name, or else the first of `formats`.
 * `forFigure` tells one who asks for a figure how to get it.
 */
export function chooseFormat<F extends Format>(
  flags: OutputFlags,
  formats: readonly F[],
  forFigure?: string,
): F {
  const wantsFigure =
    (flags.format ??
      extname(flags.output ?? '')
        .slice(1)
        .toLowerCase()) === 'svg';
  if (forFigure && wantsFigure && !flags.json) throw mistake(`An SVG is asked for, but ${forFigure}.`);
  const format = flags.json ? 'json' : (flags.format ?? formatOfName(flags.output ?? '', formats));
  return checkChoice(format, '--format', formats);
}

function formatOfName(path: string, formats: readonly Format[]): Format {
  const ending = extname(path).toLowerCase();
  const endings = formats.map((format) => (format === 'text' ? '.txt' : `.${format}`));
  if (ending === '' || ending === '.txt') return formats[0];
  if (endings.includes(ending)) return formats[endings.indexOf(ending)];
  throw unexpected('--output', path, `a name that ends in ${endings.join(' or ')}, unless --format is given`);
}

/** Checks the destination before the work begins, and touches nothing until `write`. */
export async function openOutput(
  path: string | undefined,
  inputs: readonly (string | undefined)[],
  { streams, progress }: Session,
  format?: Format,
): Promise<Output> {
  const isFile = path !== undefined && path !== '-';
  const failure = (error: unknown): never => {
    throw fileError(`write ${isFile ? path : 'standard output'}`, error);
  };
  const { identity, isTerminal, send } = await findDestination(isFile ? path : undefined, streams).catch(
    failure,
  );
  if (format === 'npy' && isTerminal) {
    throw mistake('The format npy is binary, so it must go to a pipe, or to a file with --output.');
  }
  const sources = inputs.map((input) => (input === '-' ? streams.stdin.fd : input));
  if (identity !== undefined && sources.some((source) => identityOf(source) === identity)) {
    const subject = isFile ? `--output is ${show(path)}, but` : 'Standard output';
    throw mistake(`${subject} must not be a file that the command reads.`);
  }
  return {
    isFile,
    onProgress: isTerminal ? undefined : progress.listener('Writing'),
    async write(chunks) {
      progress.clear();
      await send(isTerminal ? forTerminal(chunks) : chunks).catch(
        (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || failure(error),
      );
      progress.clear();
    },
  };
}

/**
 * Text with its control characters spelled out, but for line ends: in a name, they would drive the terminal.
 * JSON leaves only those from U+007F up as they are, so they are spelled as JSON allows.
 */
function* forTerminal(chunks: Chunks): Chunks {
  const spelled = (found: string): string => {
    if (found === '\n') return found;
    return found < '\x7f' ? printable(found) : asJsonEscape(found);
  };
  for (const chunk of chunks) yield typeof chunk === 'string' ? chunk.replace(UNPRINTABLE, spelled) : chunk;
}
