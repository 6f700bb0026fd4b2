// Turns whatever stopped a run into one sentence, in the command's own words.
import { getSystemErrorMap } from 'node:util';
import { type Command, CommanderError } from 'commander';
import { type Notice, noticeOf, sentenceOf } from '../base/notice.js';
import { MarkovRenewalError } from '../index.js';

/** A fault in a file, whose message is not about flags even where it starts with the name of one. */
export class FileError extends Error {}

/** The library's names for what has another name here. */
const FLAG_OF = new Map([
  ['costs', '--cost'],
  ['families', '--family'],
  ['axes', '--marginal'],
  ['step', '--steps'],
]);

/** By a notice's code, where the library's advice would be no help on a command line. */
const ADVICE = {
  'no-step': 'give a step for each clock with --steps.',
  'too-many-panels': 'choose a state with --from or --to.',
  'no-family': 'so one must name a family alone, as in --family weibull.',
};

export function mistake(sentence: string): MarkovRenewalError {
  return new MarkovRenewalError('INVALID_ARGUMENT', sentence);
}

export function isMistake(error: unknown): boolean {
  const codes = ['INVALID_ARGUMENT', 'INVALID_MODEL', 'UNKNOWN_NAME', 'SHAPE_MISMATCH'];
  return !(error instanceof MarkovRenewalError) || codes.includes(error.code);
}

export function explain(error: unknown, command: Command): string {
  if (error instanceof FileError) return error.message;
  if (error instanceof MarkovRenewalError) return withFlags(noticeOf(error), command);
  if (error instanceof CommanderError) return usage(error, command);
  return `An unexpected fault stopped the run (${String(error)}).`;
}

/** The system's refusal to read or write a file, as in "Cannot read a.csv: permission denied." */
export function fileError(action: string, error: unknown): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  if (code === 'EISDIR') return new FileError(`Cannot ${action}: it is a directory.`);
  return new FileError(`Cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`}.`);
}

/** A notice of the library's, with its options named as the command's flags. */
export function withFlags(notice: Notice | string, command: Command): string {
  const option = (key: string, inner: string): string | undefined => {
    // The corners of a region are given by --limits.
    if (key === 'region' && inner !== '') return '--limits';
    const flag = command.options.find((each) => each.attributeName() === key)?.long ?? FLAG_OF.get(key);
    // The place inside a family is the user's own JSON; any other is the command's making.
    const place = flag === '--family' ? inner.replace(/^\.(family|from|to)\b/, '').slice(1) : '';
    return place === '' ? flag : `${flag} (${place})`;
  };
  return sentenceOf(typeof notice === 'string' ? { text: notice } : notice, { option, advice: ADVICE });
}

function usage({ code, message }: CommanderError, command: Command): string {
  const [fault, suggestion] = message.replace(/^error: /, '').split('\n');
  const name = command.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  const quoting =
    code === 'commander.excessArguments' ? 'put a list, or a name with spaces, in quotes, or ' : '';
  const advice = suggestion?.replace(/^\(D(.*)\)$/, 'd$1') ?? `${quoting}see ${name} --help.`;
  const clause = fault.replace(/\. Expected/, ': expected').replace(/\.$/, '');
  return `${clause[0].toUpperCase()}${clause.slice(1)}; ${advice}`;
}
