// Where the probability of a sojourn lies on one clock: panels on each of which its distribution function is as good
// as a polynomial. They close in on whatever is steep, singular or short, so nothing depends on a grid seeing it.
import { pointCount } from '../base/box.js';
import type { Law } from '../sojourn/law.js';
import { lastCell } from '../sojourn/tables.js';
import { justAfter, justBefore, listAtoms } from './atoms.js';
import { boxCuts } from './problem.js';

export interface Panel {
  readonly from: number;
  readonly to: number;
  /** Whether the time `from` has a probability of its own. */
  readonly atom: boolean;
  /** Whether the panel holds no other probability to speak of. */
  readonly empty: boolean;
  /** At index n, about how far n Gauss nodes on the whole panel would move the law's mean, relative to that mean. */
  readonly doubts: readonly number[];
}

export const MOST_NODES = 6;
const DEGREE = 2 * MOST_NODES;
/** Limits on the search, which only a law with noise or hidden atoms comes near. What is left is in `doubts`. */
const MAX_ROUNDS = 600;
const MAX_SPLITS = 4000;
/** The tables of some families are no more exact than this. */
const TABLE_NOISE = 1e-13;

interface PanelAim {
  readonly limit: number;
  /** Of the discount. */
  readonly rate: number;
  readonly accuracy: number;
  /** A panel is empty if it holds no more than this share of the probability up to its end. */
  readonly negligible: number;
}

interface ClockSpan {
  readonly from: number;
  readonly to: number;
  readonly atom: boolean;
  readonly endsAtAtom: boolean;
  /** Whether the law may be singular at `from`. */
  readonly atKnot: boolean;
}

interface SampledSpan extends ClockSpan {
  readonly mass: number;
  /** The probability up to the end of the span. */
  readonly below: number;
  /** At index n, the size of the Chebyshev terms that n Gauss nodes miss first. */
  readonly misses: readonly number[];
}

/**
 * Panels from the start of the law to `reaches[axis]`, or to the end of its probability, with doubts up to `accuracy`.
 * Only sojourns within `reaches` on the other clocks count, and only those up to `limit` set the scale.
 */
export function profile(
  law: Law,
  axis: number,
  reaches: readonly number[],
  { limit, rate, accuracy, negligible }: PanelAim,
): Panel[] {
  const sample = (spans: readonly ClockSpan[]): SampledSpan[] => sampleSpans(law, axis, reaches, spans);
  let spans = sample(betweenKnots(law, axis, limit, reaches[axis]));
  const most = spans.length + MAX_SPLITS;
  for (let round = 0; ; round++) {
    const doubtsOf = doubtScale(spans, limit, rate);
    const rough = new Set(spans.filter((span) => doubtsOf(span)[MOST_NODES] > accuracy && canSplit(span)));
    if (rough.size === 0 || round === MAX_ROUNDS || spans.length > most) {
      const panels = spans.map((span) => ({
        ...span,
        empty: span.mass <= negligible * span.below,
        doubts: doubtsOf(span),
      }));
      while (panels.at(-1)?.empty && !panels.at(-1)?.atom) panels.pop();
      return panels;
    }
    const halves = sample([...rough].flatMap(split));
    let next = 0;
    spans = spans.flatMap((span) => (rough.has(span) ? [halves[next++], halves[next++]] : [span]));
  }
}

function betweenKnots(law: Law, axis: number, limit: number, reach: number): ClockSpan[] {
  const atoms = new Set(listAtoms(law, axis, reach * (1 - 1e-9)));
  const knots = new Set(law.knots(axis));
  const edges: { time: number; atom: boolean }[] = [];
  for (const time of [...atoms, ...knots, limit, reach].sort((a, b) => a - b)) {
    const last = edges.at(-1);
    if (time > reach || time < law.knots(axis)[0] * (1 - 1e-9)) continue;
    if (!last || justBefore(time) > justAfter(last.time)) edges.push({ time, atom: atoms.has(time) });
    else if (atoms.has(time)) edges[edges.length - 1] = { time, atom: true };
  }
  return edges.slice(1).map((end, i) => {
    const { time, atom } = edges[i];
    return { from: time, to: end.time, atom, endsAtAtom: end.atom, atKnot: knots.has(time) };
  });
}

function split(span: ClockSpan): ClockSpan[] {
  const middle = span.from + (span.to - span.from) / (span.atKnot ? 4 : 2);
  return [
    { ...span, to: middle, endsAtAtom: false },
    { ...span, from: middle, atom: false, atKnot: false },
  ];
}

function canSplit({ from, to }: ClockSpan): boolean {
  return to - from > 1e-10 * to && to > 1e-290;
}

/** Doubts are relative to E[X; X ≤ limit]. Past the limit, where a steep law may have far more, they grow with it. */
function doubtScale(
  spans: readonly SampledSpan[],
  limit: number,
  rate: number,
): (span: SampledSpan) => number[] {
  let [mean, within] = [0, 0];
  for (const { from, to, mass, below } of spans) {
    if (from > justAfter(limit)) break;
    const inside = to <= justAfter(limit) ? mass : 0;
    mean += Math.max(below - mass - within, 0) * from + (inside * (from + to)) / 2;
    within = below - mass + inside;
  }
  // Under a steep discount, taken once or twice, the total comes of the short sojourns, however rare they are.
  const discounts = (rate > 0 ? [rate, 2 * rate] : []).map((r) => ({
    r,
    worth: spans.reduce((most, { to, below }) => Math.max(most, below * Math.exp(-r * to)), 1e-200),
  }));
  return ({ from, to, below, misses }) => {
    const scale = Math.min(
      mean > 0 ? (mean / within) * Math.max(within, below) : limit * below,
      ...discounts.map(({ r, worth }) => (worth * Math.exp(r * from)) / r),
    );
    return misses.map((miss) => (miss > 0 ? (miss * (to - from)) / (4 * scale) : 0));
  };
}

/** The law at the Chebyshev points of ascending spans, all in one table. */
function sampleSpans(
  law: Law,
  axis: number,
  reaches: readonly number[],
  spans: readonly ClockSpan[],
): SampledSpan[] {
  const cosines = Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));
  const times = new Float64Array(spans.length * (DEGREE + 1));
  spans.forEach(({ from, to, atom, endsAtAtom }, n) => {
    const [start, end] = [atom ? justAfter(from) : from, endsAtAtom ? justBefore(to) : to];
    for (let k = 0; k < DEGREE; k++)
      times[n * (DEGREE + 1) + k] = start + ((end - start) * (1 - cosines[k])) / 2;
    times[n * (DEGREE + 1) + DEGREE] = end;
  });
  const cuts = boxCuts(reaches).map((cut, u) => (u === axis ? times : cut));
  const cells = law.cells(cuts);
  const stride = pointCount(lastCell(cuts).slice(axis + 1));

  let below = 0;
  return spans.map((span, n) => {
    below += cells[n * (DEGREE + 1) * stride];
    const rise = [0];
    for (let k = 1; k <= DEGREE; k++) rise.push(rise[k - 1] + cells[(n * (DEGREE + 1) + k) * stride]);
    const mass = rise[DEGREE];
    below += mass;
    const term = (degree: number): number => {
      let sum = (mass * cosines[(degree * DEGREE) % (2 * DEGREE)]) / 2;
      for (let k = 1; k < DEGREE; k++) sum += rise[k] * cosines[(degree * k) % (2 * DEGREE)];
      return Math.max(Math.abs((2 * sum) / DEGREE) - TABLE_NOISE * below, 0);
    };
    const misses = Array.from({ length: MOST_NODES + 1 }, (_, count) =>
      count < 2 || mass === 0 ? mass : term(2 * count - 1) + term(2 * count),
    );
    return { ...span, mass, below, misses };
  });
}
