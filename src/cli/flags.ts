// Kinds of flag, and the flags that several commands share.
import { Option } from 'commander';
import { mistake } from './messages.js';
import { readPerClock } from './per-clock.js';
import { readNames, readNumber } from './values.js';

type FlagReader = (text: string, flag: string) => unknown;

/** A flag with a value. Given twice it is refused, where commander would drop the first in silence. */
export function flag(usage: string, help: string, read: FlagReader = (text) => text): Option {
  const option = new Option(usage, help);
  return option.argParser((text, earlier) => {
    if (earlier !== undefined) throw mistake(`${option.long} is given twice, but may be given only once.`);
    return read(valueOf(option, text), String(option.long));
  });
}

/** A flag that may be given many times, for a list of values. */
export function repeatedFlag(usage: string, help: string, read: FlagReader = (text) => text): Option {
  const option = new Option(usage, help);
  return option.argParser((text, earlier: unknown[] = []) => [
    ...earlier,
    read(valueOf(option, text), String(option.long)),
  ]);
}

/** Commander takes whatever follows a flag for its value, even the next flag. */
export function valueOf({ long }: Option, text: string): string {
  if (!/^(--[a-z][a-z-]*(=.*)?|-[ho])$/.test(text)) return text;
  throw mistake(`${long} is followed by ${text}, but must be followed by its value.`);
}

export const MODEL_HELP = 'a model file in JSON, or - for standard input';

export function upFlag(): Option {
  return flag('--up <STATES>', 'the states in which the unit works', readNames);
}

export function initialFlag(): Option {
  return flag('--initial <STATE>', 'start in this state, or in several: new=0.9,worn=0.1');
}

export function elapsedFlag(): Option {
  return flag('--elapsed <TIMES>', 'the time already spent in that state, on each clock', readPerClock);
}

export function horizonFlag(): Option {
  const help = "how far to go on each clock, in the model's units";
  return flag('--horizon <TIMES>', help, readPerClock);
}

export function costFlag(): Option {
  const help =
    'FROM,TO=COST for one transition, or a bare cost for all others; may be repeated (default: each claim costs 1)';
  return repeatedFlag('--cost <COST>', help);
}

export function discountFlag(): Option {
  return flag('--discount <RATE>', 'CLOCK=RATE: what falls at time t counts exp(-RATE t) times');
}

export function repairFlag(): Option {
  const help =
    "for one state: replace, as good as new; minimal, as old as it was; none, first failures only (default: the model's, or replace)";
  return flag('--repair <KIND>', help);
}

export function toleranceFlag(): Option {
  return flag('--tolerance <ERROR>', 'the relative error to aim for (default: 1e-6)', readNumber);
}

export function maxPointsFlag(): Option {
  return flag('--max-points <N>', 'the largest grid to try (default: about a million)', readNumber);
}

export function levelFlag(): Option {
  return flag('--level <SHARE>', 'the level of the interval (default: 0.95)', readNumber);
}

export function threadsFlag(): Option {
  return flag('--threads <N>', 'how many threads may share a large job (default: 1)', readNumber);
}

export function formatFlag(formats: string): Option {
  return flag('--format <FORMAT>', `${formats}; by default as the output file's name ends`);
}

export function jsonFlag(help = 'write JSON'): Option {
  return new Option('--json', help).conflicts('format');
}

export function outputFlag(help = 'write to this file instead of standard output'): Option {
  return flag('-o, --output <FILE>', help);
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  markov-renewal ${line}`).join('\n')}`;
}
