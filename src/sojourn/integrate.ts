// Moments that have no closed form. E[g(X)] is g(least) + ∫ g′(x) P(X > x) dx, and a quadrature rule for that integral
// amounts to a value for each cell between its nodes. On several axes the rules multiply. On a lattice the integral
// is a sum, and long stretches of it get a rule too, so a mean of 1e9 costs no more than a mean of 100.
import { pointCount } from '../base/box.js';
import { MarkovRenewalError, show } from '../base/errors.js';
import type { Law } from './law.js';
import { pow } from '../math/elementary.js';
import { gaussRule, lagrange, type Rule } from '../math/quadrature.js';
import { sumOver } from '../math/sums.js';
import { contract, lastCell, meanOf, powersOf, runningTails, symmetric } from './tables.js';

/** How closely two rules must agree, relative to the mean absolute value of the product. */
const TOLERANCE = 1e-9;
const NODES = 12;
const FEWER_NODES = 10;
/** Stretches of a lattice up to this long are summed point by point. */
const SHORT = 32;
const MAX_CELLS = 2 ** 24;

interface IntegratedMoments extends Pick<Law, 'moment' | 'covariance'> {
  /** One entry of the covariance matrix. */
  between(u: number, v: number): number;
}

/** The moments of a law that has only its cells to go by. Results are kept. */
export function integratedMoments(law: () => Law): IntegratedMoments {
  const known = new Map<string, number>();
  const remembered = (powers: readonly number[], central: boolean): number => {
    const key = `${powers.join()} ${central}`;
    const value = known.get(key) ?? integrateMoment(law(), powers, central ? meanOf(law()) : undefined);
    known.set(key, value);
    return value;
  };
  const between = (u: number, v: number): number => remembered(powersOf(law().continuous.length, u, v), true);
  return {
    moment: (powers) => remembered(powers, false),
    covariance: () => symmetric(law().continuous.length, between),
    between,
  };
}

/** E[Π (X_u − centre[u])^powers[u]]. */
function integrateMoment(law: Law, powers: readonly number[], centre?: readonly number[]): number {
  const used = powers.flatMap((power, u) => (power > 0 ? [u] : []));
  const joint = law.marginal(used);
  const clocks = used.map((u) => planClock(law.marginal([u]), powers[u], centre?.[u] ?? 0));
  const estimate = (nodes: number): { value: number; size: number } => {
    const rules = clocks.map((clock) => cellValues(clock, nodes));
    const cuts = rules.map((rule) => rule.cuts);
    if (pointCount(lastCell(cuts)) > MAX_CELLS) throw unreachable(`The moment of order ${show(powers)}`);
    const cells = joint.cells(cuts);
    const values = rules.map((rule) => rule.values);
    const sizes = values.map((axis) => axis.map(Math.abs));
    return { value: contract(cells, values), size: contract(cells, sizes) };
  };
  for (let before = estimate(FEWER_NODES).value; ;) {
    const { value, size } = estimate(NODES);
    if (!(Math.abs(value - before) > TOLERANCE * size)) return value;
    before = value;
    for (const clock of clocks) clock.panels = clock.panels.flatMap((panel) => halve(clock, panel));
  }
}

function unreachable(what: string): MarkovRenewalError {
  return new MarkovRenewalError(
    'INACCURATE',
    `${what} of a distribution cannot be summed to a relative 1e-9.`,
  );
}

/** One axis, on which position t stands for the time origin + unit × t, and is whole on a lattice. */
interface MomentAxis {
  readonly whole: boolean;
  /** The cut that gives P(X > time t). */
  cut(t: number): number;
  /** g. */
  value(t: number): number;
  /** g′, or on a lattice g(t + 1) − g(t). */
  slope(t: number): number;
  rule(panel: MomentPanel, nodes: number): Rule;
  panels: MomentPanel[];
}

/** The positions from `from` up to, but without, `to`. */
interface MomentPanel {
  readonly from: number;
  readonly to: number;
  /** Its share of the integral, the doubt about that, and how much the probability inside it can matter. */
  found?: { size: number; error: number; inside: number; beyond: number };
  flat?: boolean;
}

/** Panels on which the law of one clock is close to a polynomial, out to where the rest is negligible. */
function planClock(law: Law, power: number, centre: number): MomentAxis {
  const lattice = law.lattice(0);
  const knots = law.knots(0);
  const whole = lattice !== undefined;
  const origin = lattice?.offset ?? knots[0];
  const unit = lattice?.span || 1;
  const distance = (t: number): number => origin - centre + unit * t;
  const rules = new Map<string, Rule>();
  const clock: MomentAxis = {
    whole,
    cut: (t) => origin + unit * (whole ? t + 0.5 : t),
    value: (t) => pow(distance(t), power),
    slope: (t) =>
      unit * sumOver(power, (i) => pow(distance(t), i) * pow(distance(t + Number(whole)), power - 1 - i)),
    rule({ from, to }, count) {
      const key = `${count} ${whole && to - from}`;
      const rule = rules.get(key) ?? (whole ? latticeRule(count, to - from) : gaussRule(count));
      rules.set(key, rule);
      const stretch = whole ? 1 : to - from;
      return {
        nodes: rule.nodes.map((x) => from + stretch * x),
        weights: rule.weights.map((w) => stretch * w),
      };
    },
    panels: [],
  };
  const positions = knots.map((knot) => (whole ? Math.round((knot - origin) / unit) : knot - origin));
  const edges = [...new Set([0, ...positions.filter((t) => t > 0)])];
  edges.push(2 * edges[edges.length - 1] + (whole ? SHORT : 1));
  clock.panels = edges.slice(1).map((to, i) => ({ from: edges[i], to }));

  for (;;) {
    const found = examine(clock, law, (centre - origin) / unit);
    const size =
      Math.abs(clock.value(0)) * Number(centre <= origin) + sumOver(found.length, (i) => found[i].size);
    const { to: end } = clock.panels[found.length - 1];
    const panels = clock.panels.flatMap((panel, i) => {
      panel.flat = found[i].inside <= 1e-14 * size;
      return !panel.flat && found[i].error > 1e-11 * size ? halve(clock, panel) : [panel];
    });
    if (found[found.length - 1].beyond > 1e-16 * size) panels.push({ from: end, to: 2 * end });
    if (panels.length === found.length) break;
    if (panels.length > knots.length + 4096) throw unreachable('A moment');
    clock.panels = panels;
  }
  // A joint law may be singular at its corner although the law of each clock is smooth there.
  for (let i = 0; i < 6; i++) clock.panels.splice(0, 1, ...halve(clock, clock.panels[0]));
  return clock;
}

/** Tests each new panel: the polynomial through its nodes must also give the integrand at its two ends. */
function examine(clock: MomentAxis, law: Law, centre: number): Required<MomentPanel>['found'][] {
  const fresh = clock.panels.filter((panel) => !panel.found);
  const rules = fresh.map((panel) => clock.rule(panel, NODES));
  const probes = fresh.map(({ from, to }, i) => {
    const end = clock.whole ? to - 1 : to * (1 - 1e-15);
    return [from, ...rules[i].nodes, Math.max(end, rules[i].nodes[rules[i].nodes.length - 1])];
  });
  const { below, above } = runningTails(law.cells([Float64Array.from(probes.flat(), (t) => clock.cut(t))]));
  let at = 0;
  fresh.forEach((panel, i) => {
    const { nodes, weights } = rules[i];
    const { from, to } = panel;
    // Below the centre the integral is of P(X ≤ x), so that a small variance is not measured against a large mean.
    const tails = (to <= centre ? below : above).subarray(at, at + probes[i].length);
    at += tails.length;
    const f = probes[i].map((t, j) => tails[j] * clock.slope(t));
    const miss = (j: number): number =>
      Math.abs(f[j] - sumOver(nodes.length, (k) => f[k + 1] * lagrange(nodes, k, probes[i][j])));
    const reach = Math.max(Math.abs(clock.value(from)), Math.abs(clock.value(to)));
    const steepest = Math.max(Math.abs(clock.slope(from)), Math.abs(clock.slope(to)));
    panel.found = {
      size: sumOver(nodes.length, (k) => weights[k] * Math.abs(f[k + 1])),
      error: clock.whole && to - from <= SHORT ? 0 : (miss(0) + miss(f.length - 1)) * (to - from),
      inside: Math.abs(tails[0] - tails[tails.length - 1]) * steepest * (to - from),
      beyond: above[at - 1] * reach,
    };
  });
  return clock.panels.flatMap(({ found }) => found ?? []);
}

function halve(clock: MomentAxis, panel: MomentPanel): MomentPanel[] {
  const { from, to } = panel;
  const middle = clock.whole ? Math.floor((from + to) / 2) : (from + to) / 2;
  if (panel.flat || (clock.whole && to - from <= SHORT) || middle <= from || middle >= to) return [panel];
  return [
    { from, to: middle },
    { from: middle, to },
  ];
}

/** A rule for the sum over 0 … length − 1 whose nodes are whole: Gauss's, moved to the nearest points. */
function latticeRule(count: number, length: number): Rule {
  if (length <= SHORT) {
    const nodes = Array.from({ length }, (_, k) => k);
    return { nodes, weights: nodes.map(() => 1) };
  }
  const gauss = gaussRule(count, length);
  const exact = gauss.nodes.map((x) => x * length - 0.5);
  const nodes = exact.map(Math.round);
  const weight = (i: number): number =>
    sumOver(count, (j) => gauss.weights[j] * lagrange(nodes, i, exact[j]));
  return { nodes, weights: nodes.map((_, i) => length * weight(i)) };
}

/** The cuts of a clock's rule, and the value that stands for g in each cell. */
function cellValues(clock: MomentAxis, count: number): { cuts: Float64Array; values: number[] } {
  const cuts: number[] = [];
  const values = [clock.value(0)];
  for (const panel of clock.panels) {
    const middle = clock.whole ? panel.from : (panel.from + panel.to) / 2;
    const { nodes, weights } = panel.flat ? { nodes: [middle], weights: [0] } : clock.rule(panel, count);
    nodes.forEach((t, i) => {
      cuts.push(clock.cut(t));
      const exact = i === nodes.length - 1;
      values.push(exact ? clock.value(panel.to) : values[values.length - 1] + weights[i] * clock.slope(t));
    });
  }
  return { cuts: Float64Array.from(cuts), values };
}
