// The model as each unit of a fleet follows it, at its own covariates.
import { checkRecord } from '../../base/checks.js';
import { MarkovRenewalError, show } from '../../base/errors.js';
import type { Notice } from '../../base/notice.js';
import { chainParts, covariatesOf, type MarkovRenewalChain, optionsOf } from '../../chain/chain.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { dot, sum } from '../../math/lists.js';
import {
  checkValues,
  type Covariate,
  type CovariateValues,
  outsideSeen,
  stretchOf,
  termsOf,
} from '../../sojourn/covariates.js';
import { someParts } from '../uncertainty/spread.js';
import { type ClaimPath, pathFinder, type PathFinder } from './paths.js';
import type { CoverTerms, Traits, Unit } from './unit.js';

export interface FleetModel {
  pathsOf(unit: Unit, splits: number): ClaimPath[];
  /** Whether units differ in more than the pace of their lives, and so many ways that each needs tables of its own. */
  readonly isCostly: boolean;
}

/** So many kinds of unit may each have their own tables at no great cost. */
const FEW_KINDS = 24;

/** `assumed` takes the place of what the model says. */
export function fleetModel(
  chain: MarkovRenewalChain,
  units: readonly Unit[],
  terms: CoverTerms,
  assumed?: Pick<ChainParts, 'usageRate'>,
): FleetModel {
  const finderAt = (values?: CovariateValues): PathFinder =>
    pathFinder({ ...chainParts(chain, values), ...assumed }, terms);
  const reference = units[0]?.traits?.values;
  const lists = reference ? covariatesBySojourn(chain) : [];
  const onlyStretches =
    lists.length === 1 &&
    lists[0].every(({ also }) => !also) &&
    chainParts(chain, reference).transitions.every(({ law }) => law.continuous.every(Boolean));
  if (!reference || onlyStretches) {
    const find = reference ? finderAt(reference) : pathFinder({ ...someParts(chain), ...assumed }, terms);
    const stretchAt = (values?: CovariateValues): number => (values ? stretchOf(lists[0], values) : 1);
    const usual = stretchAt(reference);
    return {
      pathsOf: (unit, splits) => find(unit, stretchAt(unit.traits?.values) / usual, splits),
      isCostly: false,
    };
  }
  const finders = new Map<Traits | undefined, PathFinder>();
  return {
    pathsOf(unit, splits) {
      const find = finders.get(unit.traits) ?? finderAt(unit.traits?.values);
      finders.set(unit.traits, find);
      return find(unit, 1, splits);
    },
    isCostly: new Set(units.map(({ traits }) => traits)).size > FEW_KINDS,
  };
}

/** Each different list, with an empty one for the sojourns that have none. */
function covariatesBySojourn(chain: MarkovRenewalChain): (readonly Covariate[])[] {
  const lists = chain.toJSON().transitions.map((jump) => (jump.sojourn ?? jump.after)?.covariates ?? []);
  return [...new Map(lists.map((list) => [JSON.stringify(list), list])).values()];
}

/** Checks a unit's own values of the covariates, over those that the chain has been given. Like values give one object. */
export function traitsReader(
  chain: MarkovRenewalChain,
): (own: unknown, isListed: boolean) => Traits | undefined {
  const covariates = covariatesOf(chain);
  const names = [...new Set(covariates.map(({ name }) => name))];
  const lists = names.length > 0 ? covariatesBySojourn(chain) : [];
  const known = new Map<string, Traits>();
  return (own, isListed) => {
    // Records may have more columns than the model uses.
    if (isListed && own !== undefined) checkRecord(own, 'covariates', names);
    if (names.length === 0) return undefined;
    const all: Record<string, unknown> = { ...optionsOf(chain).covariates, ...(own as object | undefined) };
    const missing = names.find((name) => all[name] === undefined);
    if (missing !== undefined) {
      throw new MarkovRenewalError(
        'INVALID_ARGUMENT',
        `The model has the covariate ${show(missing)}, but these units have no value of it; give options.covariates one.`,
      );
    }
    const values = checkValues(covariates, Object.fromEntries(names.map((name) => [name, all[name]])));
    const key = JSON.stringify(values);
    const traits = known.get(key) ?? { values, effects: lists.flatMap((list) => effectsOf(list, values)) };
    known.set(key, traits);
    return traits;
  };
}

/** The logarithm of a sojourn's stretch, and then what each covariate adds to any further parameter. */
function effectsOf(covariates: readonly Covariate[], values: CovariateValues): number[] {
  const effect = (covariate: Covariate, coefficients: readonly number[]): number =>
    dot(coefficients, termsOf(covariate, values[covariate.name]));
  return [
    sum(covariates.map((covariate) => effect(covariate, covariate.coefficients))),
    ...covariates.flatMap((covariate) =>
      Object.values(covariate.also ?? {}).map((list) => effect(covariate, list)),
    ),
  ];
}

/** The model's warnings at each level in the fleet, and at the least and the greatest value of each other covariate. */
export function extrapolations(chain: MarkovRenewalChain, units: readonly Unit[]): Notice[] {
  const covariates = covariatesOf(chain);
  return [...new Set(covariates.map(({ name }) => name))].flatMap((name) => {
    const own = covariates.filter((covariate) => covariate.name === name);
    const values = [...new Set(units.flatMap(({ traits }) => traits?.values[name] ?? []))];
    const ascending = own[0].levels ? [] : values.map(Number).sort((a, b) => a - b);
    const asked = own[0].levels ? values : [...ascending.slice(0, 1), ...ascending.slice(-1)];
    return asked.flatMap((value) => outsideSeen(own, { [name]: value }));
  });
}
