// The flags that say how records were observed, which a fit and its check must agree on.
import type { Command } from 'commander';
import type { Fit, FitOptions } from '../fit/index.js';
import { flag } from './flags.js';
import { forEveryClock, inClockOrder, type PerClock, readPerClock, readPerClockOrNone } from './per-clock.js';

export interface ObservationFlags extends Pick<FitOptions, 'censoring' | 'roundingMode'> {
  readonly rounding?: PerClock;
  readonly limits?: PerClock<number | null>;
}

export function addObservationFlags(command: Command): Command {
  return command
    .optionsGroup('How the records were observed:')
    .addOption(flag('--censoring <KIND>', 'what a censored spell shows: outlasted, horizon or proportional'))
    .addOption(
      flag('--rounding <UNITS>', 'the unit to which durations were rounded; 0 for exact', readPerClock),
    )
    .addOption(flag('--rounding-mode <MODE>', 'nearest (default), down or up'))
    .addOption(
      flag(
        '--limits <TIMES>',
        'warranty claims: a failure past these limits would not have been seen',
        readPerClockOrNone,
      ),
    );
}

export function readObservation(
  { censoring, rounding, roundingMode, limits }: ObservationFlags,
  axes: readonly string[],
): Partial<Pick<Fit, keyof ObservationFlags>> {
  return {
    censoring,
    rounding: rounding && forEveryClock(rounding, axes),
    roundingMode,
    limits: limits && inClockOrder(limits, axes, null),
  };
}
