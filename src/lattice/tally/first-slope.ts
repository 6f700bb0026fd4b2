// The slope of a count that only the first jump adds to, as for the hazard of a single life. Where the laws are smooth,
// their probabilities of a few thin slabs about the time give it with no lattice.
import { accumulate, pointCount } from '../../base/box.js';
import { oncePerLaw } from '../../chain/model/parts.js';
import { pick } from '../../math/lists.js';
import { countBelow } from '../../math/sums.js';
import { cornersOf, hasAtoms } from '../corners.js';
import type { Estimate } from '../refine.js';
import { type Tally, type TallyQuestion, type Times, timesOf } from './question.js';

/** The edges of the slabs, as multiples of the time. They are uneven, as rounding could leave equal slabs equally wrong. */
const EDGES = [-3.14, -2.23, -1.13, 0, 0.87, 1.93, 3.07].map((edge) => 1 + 3e-6 * edge);
/** The first slab after the time. */
const AFTER = 3;
/** How far a slab's density is from the line through its neighbours' shows a bend, a step or noise. It counts so many times. */
const ROUGHNESS_MARGIN = 10;
/** For what a law gets wrong smoothly. */
const SLAB_ERROR = 1e-9;

/** Of a slope or a step. The error is infinite where the slabs cannot tell: at time 0, with atoms, or with nothing in them. */
export function firstSlope(
  { initial, transitions }: TallyQuestion['parts'],
  { kind, jumps, axis }: Extract<Tally, { axis: number }>,
  times: Times,
): Estimate {
  const points = timesOf(times);
  const [values, errors] = [new Float64Array(points.length), new Float64Array(points.length)];
  const firsts = pick(transitions, jumps).filter(({ from }) => initial[from] > 0);
  if (firsts.some(({ law }) => hasAtoms(law, axis)) || times[axis].includes(0))
    return { values, errors: errors.fill(Infinity) };
  if (kind === 'step') return { values, errors };

  const edgesAt = (time: number): number[] => EDGES.map((edge) => edge * time);
  const { lists, last, placeOf, cellsOf } = cornersOf(
    times.map((list, u) => (u === axis ? list.flatMap(edgesAt) : list)),
  );
  const strides = last.map((_, u) => pointCount(last.slice(u + 1)));
  const tableOf = oncePerLaw((law) => {
    const table = cellsOf(law);
    last.forEach((end, u) => u !== axis && accumulate(table, [end], strides[u]));
    return table;
  });

  points.forEach((time, r) => {
    const line = placeOf(time.map((own, u) => (u === axis ? 0 : own)));
    const edges = edgesAt(time[axis]);
    // The edges about a neighbouring time may cut a slab into several cells.
    const ends = edges.map((edge) => countBelow(lists[axis], edge));
    const densities = ends.slice(1).map((end, n) => {
      let mass = 0;
      for (const { from, probability, law } of firsts) {
        for (let cell = ends[n] + 1; cell <= end; cell++)
          mass += initial[from] * probability * tableOf(law)[line + cell * strides[axis]];
      }
      return mass / (edges[n + 1] - edges[n]);
    });
    const middle = (n: number): number => (EDGES[n] + EDGES[n + 1]) / 2;
    const between = (m: number, n: number, at: number): number =>
      densities[m] + ((densities[n] - densities[m]) * (at - middle(m))) / (middle(n) - middle(m));
    const bends = densities.slice(1, -1).map((own, n) => Math.abs(own - between(n, n + 2, middle(n + 1))));
    values[r] = between(AFTER - 1, AFTER, 1);
    errors[r] = values[r] > 0 ? ROUGHNESS_MARGIN * Math.max(...bends) + SLAB_ERROR * values[r] : Infinity;
  });
  return { values, errors };
}
