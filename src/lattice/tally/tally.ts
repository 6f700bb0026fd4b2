// Counts of jumps and probabilities of states at points in time, each to a relative error of its own.
import { pointCount, pointIndex } from '../../base/box.js';
import { stage } from '../../algebra/options.js';
import { pick } from '../../math/lists.js';
import type { Estimate } from '../refine.js';
import { solveBand } from './band.js';
import { pointsOf, type TallyQuestion, type Times } from './question.js';

/** Times share a lattice while they are within this factor: a much shorter one would be only a few cells long. */
const BAND_RATIO = 3;

/** For each tally, an estimate at each point of `times`. Progress stops short of 1. */
export function tallyAt(question: TallyQuestion, times: Times): Estimate[] {
  const last = times.map((list) => list.length - 1);
  const zeros = (): Float64Array => new Float64Array(pointCount(last));
  const estimates = question.tallies.map(() => ({ values: zeros(), errors: zeros() }));
  const bands = times.map(bandsOf);
  pointsOf(bands).forEach((chosen, b, all) => {
    const places = chosen.map((i, u) => bands[u][i]);
    const settings = stage(question.parts.settings, b / all.length, (b + 1) / all.length);
    const found = solveBand(
      { ...question, parts: { ...question.parts, settings } },
      places.map((band, u) => pick(times[u], band)),
    );
    pointsOf(places).forEach((k, r) => {
      const at = pointIndex(
        k.map((i, u) => places[u][i]),
        last,
      );
      found.forEach(({ values, errors }, n) => {
        estimates[n].values[at] = Math.max(values[r], 0);
        estimates[n].errors[at] = errors[r];
      });
    });
  });
  return estimates;
}

/** The places of a list, band by band. 0 and Infinity have bands of their own. */
function bandsOf(list: readonly number[]): number[][] {
  const bands: number[][] = [];
  for (const place of [...list.keys()].sort((a, b) => list[b] - list[a] || 0)) {
    const band = bands.at(-1);
    if (band && BAND_RATIO * list[place] >= list[band[0]]) band.push(place);
    else bands.push([place]);
  }
  return bands;
}
