// On two clocks most terms are sums over a few fixed points: the nodes of a ray, or those of a rule across a rounded
// reading. A law that has `inLogs` is evaluated at all of them at once.
import { weightedTotal } from '../../math/sums.js';
import type { Reach } from '../../sojourn/likelihood/point-law.js';
import { type Batch, type Gatherer, type Single, termOf } from './batch.js';
import type { Box, Evidence } from './evidence.js';
import type { Laws } from './laws.js';

/** The 7-point Kronrod rule on (−1, 1), and the 3-point Gauss rule on every second node of it. */
const NODES = [
  -0.9604912687080203, -0.7745966692414834, -0.43424374934680254, 0, 0.43424374934680254, 0.7745966692414834,
  0.9604912687080203,
];
const KRONROD = [
  0.10465622602646726, 0.26848808986833345, 0.40139741477596225, 0.45091653865847414, 0.40139741477596225,
  0.26848808986833345, 0.10465622602646726,
];
const GAUSS = [0, 5 / 9, 0, 8 / 9, 0, 5 / 9, 0];
/** On the gap between the two rules; the finer one is then right to about 1e-10. A term that fails is integrated alone. */
const TOLERANCE = 2e-5;

interface Points {
  readonly reach: Reach;
  readonly terms: Single[];
  /** Where the points of each term end. */
  readonly ends: number[];
  readonly logs: readonly [number[], number[]];
  /** Of each point in its term's sum, and in the rougher sum that checks it. */
  readonly fine: number[];
  readonly rough: number[];
}

export function nodes(): Gatherer {
  const [boxes, rays] = (['at', 'beyond'] as const).map((reach): Points => ({
    reach,
    terms: [],
    ends: [],
    logs: [[], []],
    fine: [],
    rough: [],
  }));
  /** `inLogs` gives a density in logarithms, which the readings themselves turn back. */
  const addPoint = (points: Points, x: number, y: number, fine: number, rough: number): void => {
    const jacobian = points.reach === 'at' ? x * y : y;
    points.logs[0].push(Math.log(x));
    points.logs[1].push(Math.log(y));
    points.fine.push(fine / jacobian);
    points.rough.push(rough / jacobian);
  };
  const addLine = ({ low, high, logWidth }: Box, logWeight: number): void => {
    const [width, height, factor] = [high[0] - low[0], high[1] - low[1], Math.exp(logWidth + logWeight)];
    if (width + height === 0) return addPoint(boxes, low[0], low[1], factor, factor);
    const radius = (factor * (width + height)) / 2;
    NODES.forEach((node, k) => {
      const share = (1 + node) / 2;
      addPoint(
        boxes,
        low[0] + share * width,
        low[1] + share * height,
        radius * KRONROD[k],
        radius * GAUSS[k],
      );
    });
  };
  const endTerm = (points: Points, term: Single): true => {
    points.terms.push(term);
    points.ends.push(points.fine.length);
    return true;
  };
  return {
    takes(place, group, evidence) {
      if (evidence.kind === 'ray') {
        if (evidence.nodes.length === 0 || !evidence.nodes.every(({ point }) => point[0] > 0 && point[1] > 0))
          return false;
        for (const { point, logWeight } of evidence.nodes) {
          const weight = Math.exp(logWeight);
          addPoint(rays, point[0], point[1], weight, weight);
        }
        return endTerm(rays, { place, group, evidence });
      }
      const parts = evidence.kind === 'average' ? evidence.parts : [{ evidence, logWeight: 0 }];
      if (!parts.every((part) => isShortLine(part.evidence))) return false;
      for (const { evidence: box, logWeight } of parts) addLine(box as Box, logWeight);
      return endTerm(boxes, { place, group, evidence });
    },
    batches: (weights) =>
      [boxes, rays].filter(({ terms }) => terms.length > 0).map((points) => batchOf(points, weights)),
  };
}

/** Whether it is a point, or on one clock an interval that keeps well clear of 0. */
function isShortLine(evidence: Evidence): boolean {
  if (evidence.kind !== 'box') return false;
  const { low, high } = evidence;
  return high[0] < 2 * low[0] && high[1] < 2 * low[1] && (low[0] === high[0] || low[1] === high[1]);
}

function batchOf(points: Points, allWeights: readonly number[]): Batch {
  const { reach, terms, ends, fine, rough } = points;
  const logs = points.logs.map((column) => Float64Array.from(column));
  const weights = Float64Array.from(terms, ({ place }) => allWeights[place]);
  const [values, found] = [new Float64Array(fine.length), new Float64Array(terms.length)];
  let unstretched: Float64Array[] | undefined;

  const columnsFor = ({ logStretches }: Laws): Float64Array[] => {
    if (!logStretches) return logs;
    unstretched ??= logs.map((column) => column.slice());
    for (let t = 0, n = 0; t < terms.length; t++) {
      for (; n < ends[t]; n++)
        for (let u = 0; u < 2; u++) unstretched[u][n] = logs[u][n] - logStretches[terms[t].group];
    }
    return unstretched;
  };
  const each = (laws: Laws): Float64Array => {
    // At the end of its range a parameter may leave a law of another kind.
    if (laws.base.inLogs) laws.base.inLogs(reach, columnsFor(laws), values);
    else values.fill(NaN);
    for (let t = 0, start = 0; t < terms.length; start = ends[t++]) {
      const middle = values[(start + ends[t]) >> 1];
      let sum = 0;
      let check = 0;
      for (let n = start; n < ends[t]; n++) {
        const ratio = values[n] === middle ? 1 : Math.exp(values[n] - middle);
        sum += fine[n] * ratio;
        check += rough[n] * ratio;
      }
      const term = middle + Math.log(sum);
      const isSound = Math.abs(sum - check) <= TOLERANCE * sum && Number.isFinite(term);
      found[t] = isSound ? term : termOf(terms[t], laws);
    }
    return found;
  };
  return {
    fill: (laws, all) => each(laws).forEach((term, t) => (all[terms[t].place] = term)),
    total: (laws) => weightedTotal(weights, each(laws)),
  };
}
