// Turns whatever stopped a run into one sentence, in the command's own words.
import { getSystemErrorMap } from 'node:util';
import { type Command, CommanderError } from 'commander';
import { MarkovRenewalError } from '../index.js';

/** A fault in a file, whose message is not about flags even where it starts with the name of one. */
export class FileError extends Error {}

/** The library's names for what has another name here. */
const FLAG_OF = new Map([
  ['costs', '--cost'],
  ['families', '--family'],
  ['axes', '--marginal'],
]);

export function mistake(sentence: string): MarkovRenewalError {
  return new MarkovRenewalError('INVALID_ARGUMENT', sentence);
}

export function explain(error: unknown, command: Command): string {
  if (error instanceof FileError) return error.message;
  if (error instanceof MarkovRenewalError) return withFlags(error.message, command);
  if (error instanceof CommanderError) return usage(error.message, command);
  return `An unexpected fault stopped the run (${String(error)}).`;
}

/** The system's refusal to read or write a file, as in "Cannot read a.csv: permission denied." */
export function fileError(action: string, error: unknown): unknown {
  const { errno } = error as NodeJS.ErrnoException;
  if (errno === undefined) return error;
  return new FileError(`Cannot ${action}: ${getSystemErrorMap().get(errno)?.[1] ?? `error ${errno}`}.`);
}

/** A message names an option as `options.dateOrder`, or by starting with it. Quoted text is the user's, and stays. */
export function withFlags(message: string, command: Command): string {
  const flagOf = (key: string): string | undefined =>
    command.options.find((option) => option.attributeName() === key)?.long ?? FLAG_OF.get(key);
  return message.replace(
    /"(?:[^"\\]|\\.)*"|(?:^|\boptions\.|(?<=probabilities of |but with )|(?=until: ))(\w+)(?:\[(?:\d+|"(?:[^"\\]|\\.)*")\])*((?:\.\w+(?:\[\d+\])*)*):?/g,
    (found, key: string | undefined, inner: string) => {
      const flag = key === undefined ? undefined : flagOf(key);
      if (flag === undefined || /^(?!until:|options\.).*:$/.test(found)) return found;
      // The place inside a family is the user's own JSON; any other is the command's making.
      const place = flag === '--family' ? inner.replace(/^\.(family|from|to)\b/, '').slice(1) : '';
      return `${flag}${place && ` (${place})`}${/^options\..*:$/.test(found) ? ':' : ''}`;
    },
  );
}

function usage(message: string, command: Command): string {
  const [fault, suggestion] = message.replace(/^error: /, '').split('\n');
  const name = command.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  const advice = suggestion?.replace(/^\(D(.*)\)$/, 'd$1') ?? `see ${name} --help.`;
  const clause = fault.replace(/\. Expected/, ': expected').replace(/\.$/, '');
  return `${clause[0].toUpperCase()}${clause.slice(1)}; ${advice}`;
}
