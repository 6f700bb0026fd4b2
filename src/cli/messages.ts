// Turns whatever stopped a run into one sentence, in the command's own words.
import { getSystemErrorMap } from 'node:util';
import { type Command, CommanderError } from 'commander';
import { type Notice, sentenceOf } from '../base/notice.js';
import { MarkovRenewalError } from '../index.js';

/** A fault in a file, whose message is not about flags even where it starts with the name of one. */
export class FileError extends Error {}

/** The library's names for what has another name here. */
const FLAG_OF = new Map([
  ['costs', '--cost'],
  ['families', '--family'],
  ['axes', '--marginal'],
]);

/** Phrases that would be no help on a command line. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/write the axis as .*$/, 'give a step for each clock with --steps.'],
  [/or null for no limit\.$/, 'or none for no limit.'],
  [/^region\.\w+(?:\[\d+\])* is null/, 'limits is none'],
  [/^region\.\w+/, 'limits'],
  [/for region\.(\w+)\.$/, 'for --region $1.'],
  [/the name or index of one axis\.$/, 'the name of a clock.'],
  [
    /use a shorter step, or ask a measure "at" a time\.$/,
    'give a shorter one with --steps, or ask for a measure with --at.',
  ],
  [/until: "any"\.$/, '--until any.'],
  [/choose the censoring "(\w+)"\.$/, 'choose --censoring $1.'],
  [/choose fewer with options\.rows .*$/, 'choose a state with --from or --to.'],
  [/so options\.family must be given\.$/, 'so one must name a family alone, as in --family weibull.'],
];

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
/** An option is named as `options.dateOrder`, at the start of a message, or after one of a few phrases. */
const OPTION_START = String.raw`\boptions\.|^|(?<=probabilities of |but with )`;
/** Catches the option's key, and the place inside it, as in `options.families[0].family.shape`. */
const QUOTED_OR_OPTION = new RegExp(
  String.raw`${QUOTED}|(?:${OPTION_START})(\w+)(?:\[(?:\d+|${QUOTED})\])*((?:\.\w+(?:\[\d+\])*)*)`,
  'g',
);

export function mistake(sentence: string): MarkovRenewalError {
  return new MarkovRenewalError('INVALID_ARGUMENT', sentence);
}

export function isMistake(error: unknown): boolean {
  const codes = ['INVALID_ARGUMENT', 'INVALID_MODEL', 'UNKNOWN_NAME', 'SHAPE_MISMATCH'];
  return !(error instanceof MarkovRenewalError) || codes.includes(error.code);
}

export function explain(error: unknown, command: Command): string {
  if (error instanceof FileError) return error.message;
  if (error instanceof MarkovRenewalError) return withFlags(error.message, command);
  if (error instanceof CommanderError) return usage(error.message, command);
  return `An unexpected fault stopped the run (${String(error)}).`;
}

/** The system's refusal to read or write a file, as in "Cannot read a.csv: permission denied." */
export function fileError(action: string, error: unknown): unknown {
  const { errno, code } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  if (code === 'EISDIR') return new FileError(`Cannot ${action}: it is a directory.`);
  return new FileError(`Cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`}.`);
}

/** A sentence of the library's, with its options named as the command's flags. Quoted text is the user's, and stays. */
export function withFlags(notice: Notice | string, command: Command): string {
  const message = typeof notice === 'string' ? notice : sentenceOf(notice);
  const flagOf = (key: string): string | undefined =>
    command.options.find((option) => option.attributeName() === key)?.long ?? FLAG_OF.get(key);
  const reworded = REWORDINGS.reduce((text, [before, after]) => text.replace(before, after), message);
  return reworded.replace(QUOTED_OR_OPTION, (found, key: string | undefined, inner: string) => {
    const flag = key === undefined ? undefined : flagOf(key);
    if (flag === undefined) return found;
    // The place inside a family is the user's own JSON; any other is the command's making.
    const place = flag === '--family' ? inner.replace(/^\.(family|from|to)\b/, '').slice(1) : '';
    return place === '' ? flag : `${flag} (${place})`;
  });
}

function usage(message: string, command: Command): string {
  const [fault, suggestion] = message.replace(/^error: /, '').split('\n');
  const name = command.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  const advice = suggestion?.replace(/^\(D(.*)\)$/, 'd$1') ?? `see ${name} --help.`;
  const clause = fault.replace(/\. Expected/, ': expected').replace(/\.$/, '');
  return `${clause[0].toUpperCase()}${clause.slice(1)}; ${advice}`;
}
