// Limits from the profile likelihood, which need the records and so belong to the command that fits.
import type { Command } from 'commander';
import { unknownName } from '../../base/checks.js';
import { valueAt } from '../../fit/family/form.js';
import {
  type Fit,
  type FitOptions,
  likelihoodInterval,
  type LikelihoodIntervalOptions,
  type Spells,
} from '../../fit/index.js';
import { parseUncertainty, pathOf } from '../../fit/uncertainty/saved.js';
import { failureQuantile, type MarkovRenewalChain } from '../../index.js';
import { flag, levelFlag } from '../flags.js';
import { mistake } from '../messages.js';
import { readCovariates } from '../start.js';
import { isNumber, readNames } from '../values.js';

export interface LimitFlags extends Pick<LikelihoodIntervalOptions, 'level' | 'bound'> {
  readonly likelihoodInterval?: readonly string[];
  readonly at?: ReadonlyMap<string, string>;
}

export interface LimitRow {
  readonly name: string;
  readonly estimate: number;
  readonly lower: number;
  readonly upper: number;
  readonly level: number;
}

interface Asked {
  readonly name: string;
  of(chain: MarkovRenewalChain): number;
}

export function addLimitFlags(command: Command): Command {
  return command
    .optionsGroup('Limits from the likelihood:')
    .addOption(
      flag(
        '--likelihood-interval <NAMES>',
        'parameters, or B-lives on the first clock: shape,B10',
        readNames,
      ),
    )
    .addOption(flag('--at <VALUES>', 'the covariates at which a B-life is asked: temp=130', readCovariates))
    .addOption(levelFlag())
    .addOption(flag('--bound <SIDE>', 'lower or upper, for a bound on one side'));
}

export function likelihoodLimits(
  spells: Spells,
  fitted: Fit,
  options: FitOptions,
  { likelihoodInterval: names, at, level, bound }: LimitFlags,
): { rows: LimitRow[]; warnings: readonly string[] } | undefined {
  if (!names) {
    if ([at, level, bound].every((given) => given === undefined)) return undefined;
    throw mistake('--at, --level and --bound go with --likelihood-interval, which is missing.');
  }
  const asked = names.flatMap((text) => text.split(' ')).flatMap((name) => askedAs(name, fitted));
  if (options.covariates && !at && names.some((name) => B_LIFE.test(name)))
    throw mistake('A B-life depends on the covariates, so give their values with --at, as in --at temp=130.');
  const values =
    at && Object.fromEntries([...at].map(([name, text]) => [name, isNumber(text) ? Number(text) : text]));
  const found = likelihoodInterval(spells, (chain) => asked.map(({ of }) => of(chain)), {
    ...options,
    at: values,
    level,
    bound,
  });
  const rows = asked.map(({ name }, n) => ({
    name,
    estimate: found.estimate[n],
    lower: found.lower[n],
    upper: found.upper[n],
    level: found.level,
  }));
  return { rows, warnings: found.warnings };
}

/** B10 is the time by which 10% have failed. */
const B_LIFE = /^B(\d{1,2}(?:\.\d+)?)$/;

function askedAs(name: string, { model, parameters }: Fit): Asked[] {
  // The saved uncertainty has a pointer for each parameter with a standard error, in the same order.
  const blocks = model.uncertainty ? parseUncertainty(model.uncertainty, model.axes.length).blocks : [];
  const pointers = blocks.flatMap((block) => block.parameters);
  const estimated = parameters.filter(({ standardError }) => standardError !== null);
  const found = estimated.flatMap(({ from = 'any', to = 'any', name: own }, n): Asked[] => {
    const of: Asked['of'] = (chain) => valueAt(chain.toJSON().transitions, pathOf(pointers[n][0])) as number;
    return own === name ? [{ name: model.states.length > 1 ? `${name} (${from} to ${to})` : name, of }] : [];
  });
  const [, percent] = B_LIFE.exec(name) ?? [];
  if (found.length > 0) return found;
  if (percent === undefined) {
    const known = [...new Set(estimated.map((parameter) => parameter.name)), 'B10'];
    throw unknownName('--likelihood-interval', 'name', name, known);
  }
  const up = model.states.length > 1 ? [model.states[0]] : undefined;
  return [
    {
      name,
      of: (chain) => failureQuantile(chain, { up, probability: Number(percent) / 100, axis: 0 }).value,
    },
  ];
}
