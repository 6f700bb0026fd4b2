import { MarkovRenewalChain, simulate } from '../../../src/index.js';
import { uniforms } from '../../chain/helpers.js';

export const weibull = (shape, scale) => ({ family: 'weibull', shape, scale });
export const usage = (exponent) => ({
  family: 'accelerated-usage',
  age: weibull(3, 60),
  rate: { family: 'lognormal', meanLog: Math.log(3000), sdLog: 0.4 },
  reference: 3000,
  exponent,
});

/** A model of one state. */
export const renewing = (sojourn, axes = ['t']) => ({
  states: ['up'],
  axes,
  transitions: [{ from: 'up', to: 'up', probability: 1, sojourn }],
});

/** Records of one state and one clock, from rows of [duration, whether it ended, other keys]. */
export const livesOf = (rows) => ({
  states: ['up'],
  axes: ['t'],
  spells: rows.map(([time, ended, rest]) => ({
    from: 'up',
    to: ended ? 'up' : null,
    duration: [time],
    ...rest,
  })),
});

/**
 * Units that are each watched up to their own time on the first clock, between `shortest` and `longest`. A running spell
 * has used the other clocks at a steady rate. `read` is what is written down for a time.
 */
export function fleetOf(model, seed, units, [shortest, longest], read = (time) => time) {
  const chain = new MarkovRenewalChain(model);
  const random = uniforms(seed);
  const horizon = chain.axes.map((_, u) => (u === 0 ? longest : 1e300));
  const spells = simulate(chain, { seed, horizon, paths: units, until: 'any' }).flatMap((path, unit) => {
    const end = shortest + (longest - shortest) * random();
    const own = [];
    for (let n = 1; n < path.states.length && path.times[n - 1][0] <= end; n++) {
      const [sojourn, ended] = [path.sojourns[n], path.times[n][0] <= end];
      const share = ended ? 1 : (end - path.times[n - 1][0]) / sojourn[0];
      const duration = sojourn.map((time) => read(time * share));
      own.push({ from: path.states[n - 1], to: ended ? path.states[n] : null, duration, unit: `u${unit}` });
    }
    return own;
  });
  return { states: chain.states, axes: chain.axes.map(({ name }) => name), spells };
}

/** The first spell of each unit, without its name. */
export function firstSpells(records) {
  const spells = records.spells.filter(({ unit }, n) => unit !== records.spells[n - 1]?.unit);
  return { ...records, spells: spells.map(({ unit, ...spell }) => spell) };
}
