import { checkTimeVector, nextPoint, pointCount, type TimeVector } from '../base/box.js';
import { checkRecord } from '../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import type { Grid, Law } from '../sojourn/law.js';
import type { SojournModel } from '../sojourn/model.js';
import { chainParts, type ChainSource, MarkovRenewalChain } from './chain.js';
import { cureOf } from '../sojourn/cure.js';
import { table } from './model/derived.js';
import { parseAxes } from './model/model.js';
import { type ChainParts, oncePerLaw } from './model/parts.js';
import { negligible, support } from './solving/tables.js';

/** The most points of one law that a function is applied to. */
const MOST_MAPPED = 2 ** 24;

/**
 * The chain whose sojourns are φ(X), a whole number for each of the new `axes` (one, named "phi", by default):
 * q^[φ](k) = Σ q(v) over the v with φ(v) = k. The sojourns must be discrete; their tails beyond a probability of 1e-20
 * are left out.
 */
export function mapSojourn(
  chain: ChainSource,
  phi: (sojourn: number[]) => TimeVector,
  options: { readonly axes?: readonly string[] } = {},
): MarkovRenewalChain {
  const parts = chainParts(chain);
  const { axes: names = ['phi'] } = checkRecord(options, 'options', ['axes']);
  if (typeof phi !== 'function') throw unexpected('phi', phi, 'a function');
  const axes = parseAxes(names);
  const image = oncePerLaw((law): SojournModel => {
    if (cureOf(law) > 0) {
      throw new MarkovRenewalError(
        'UNSUPPORTED',
        'A sojourn has a cure share, but a function of the sojourn needs it to end.',
      );
    }
    const grid = wholeSupport(parts, law);
    const masses = new Map<string, { at: number[]; probability: number }>();
    const k = grid.horizon.map(() => 0);
    for (const probability of law.mass(grid)) {
      if (probability > 0) {
        const at = checkTimeVector(phi([...k]), `phi([${k.join(', ')}])`, axes.length);
        const point = masses.get(at.join()) ?? { at, probability: 0 };
        point.probability += probability;
        masses.set(at.join(), point);
      }
      nextPoint(k, grid.horizon);
    }
    const points = [...masses.values()];
    return table(
      points.map(({ at }) => at),
      points.map(({ probability }) => probability),
    );
  });
  const transitions = parts.transitions.map(({ from, to, probability, law }) => ({
    from: parts.states[from],
    to: parts.states[to],
    probability,
    sojourn: image(law),
  }));
  const initial = Object.fromEntries(
    parts.initial.flatMap((probability, i) => (probability > 0 ? [[parts.states[i], probability]] : [])),
  );
  const { states, repair, settings } = parts;
  return new MarkovRenewalChain({ states, axes, initial, repair, transitions }, settings);
}

/** A box that holds all but a negligible share of a discrete law. */
function wholeSupport(parts: ChainParts, law: Law): Grid {
  const continuous = law.continuous.indexOf(true);
  if (continuous >= 0) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `A sojourn is continuous on axis ${show(parts.axes[continuous].name)}, but a function of the sojourn needs whole numbers.`,
    );
  }
  const limit = { horizon: parts.axes.map(() => MOST_MAPPED), steps: parts.axes.map(() => 1) };
  const grid = support(law, limit, negligible(parts.settings) || 1e-300);
  if (pointCount(grid.horizon) <= MOST_MAPPED) return grid;
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `A sojourn reaches to ${show(grid.horizon)} or further, ${pointCount(grid.horizon)} points, but a function can be applied to at most ${MOST_MAPPED}.`,
  );
}
