// Life against stress. At each value of a covariate, the records' life is the model's with its hazard scaled until it
// expects as many failures as were seen there.
import { covariatesOf } from '../../chain/chain.js';
import { outgoing } from '../../chain/model/parts.js';
import { findRoot } from '../../math/roots.js';
import { Z } from './estimates.js';
import type { GroupLevel } from './group-tests.js';
import { observationAt } from './groups.js';
import type { Observation } from './observation.js';
import type { CheckedStress } from './result.js';
import { lasting } from './seen.js';

/** The life is that by which the first of these shares has failed, or the next if some units never get so far. */
const SHARES = [0.5, 0.1, 0.01];

/** For each covariate of the model that is a number. `levels` has those of every one, in the state `from`. */
export function stressesOf(
  observation: Observation,
  from: string,
  levels: ReadonlyMap<string, readonly GroupLevel[]>,
): CheckedStress[] {
  const { chain, parts, clocks, lead } = observation;
  const covariates = new Map(covariatesOf(chain).map((covariate) => [covariate.name, covariate]));
  const levelsOf = (name: string): GroupLevel[] =>
    (levels.get(name) ?? []).filter(({ observed, expected }) => observed > 0 && expected > 0);
  if ([...covariates.keys()].some((name) => levelsOf(name).length === 0)) return [];
  const usual = [...covariates.keys()].map(
    (name) => [name, levelsOf(name)[levelsOf(name).length >> 1].value] as const,
  );

  return [...covariates.values()].flatMap(({ name, effect }) => {
    const own = levelsOf(name);
    if (effect === 'factor' || own.length < 2) return [];
    const others = Object.fromEntries(usual.filter(([other]) => other !== name));
    const lives = own.map(({ value }) => {
      const at = observationAt(observation, { ...others, [name]: value });
      const jumps = outgoing(at.parts)[parts.states.indexOf(from)];
      const hazardAt = (logTime: number): number =>
        -Math.log(lasting(at, jumps, [Math.exp(Math.min(logTime, 200))])[0]);
      return (hazard: number): number =>
        Math.exp(findRoot((x) => Math.min(hazardAt(x), 1e3) - hazard, 0, { width: 1e-6 }));
    });
    for (const share of SHARES) {
      const livesAt = (ratioOf: (level: GroupLevel) => number): number[] =>
        own.map((level, k) => lives[k](-Math.log1p(-share) / ratioOf(level)));
      const [value, lower, upper] = [0, Z, -Z].map((z) =>
        livesAt(({ observed, expected }) => (observed / expected) * Math.exp(z / Math.sqrt(observed))),
      );
      const fitted = livesAt(() => 1);
      if (![...lower, ...upper, ...fitted].every((life) => life > 0 && life < Infinity)) continue;
      const stresses = own.map((level) => Number(level.value));
      return {
        from,
        axis: clocks[lead].name,
        covariate: name,
        effect,
        others,
        share,
        stresses,
        value,
        lower,
        upper,
        fitted,
      };
    }
    return [];
  });
}
