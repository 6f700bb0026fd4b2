// The tallies at times of about the same size, which share their lattices.
import { type Settings, stage } from '../../algebra/options.js';
import { clocksFor, planLevels, sizeOf } from '../plan.js';
import { type Estimate, isWithin, NEAR_ROUNDING, refine } from '../refine.js';
import { rectangle } from '../region.js';
import type { LawPrecision } from './entries.js';
import { firstSlope } from './first-slope.js';
import { firstSojourn } from './first-sojourn.js';
import { solveLevel, type TallyLevel } from './level.js';
import { type TallyQuestion, type Times, timesOf } from './question.js';
import { targetsWithin } from './targets.js';

/** From this size on, a level takes about a tenth of a second or more. */
const COSTLY_NODES = 50_000;

export function solveBand(tallied: TallyQuestion, times: Times): Estimate[] {
  const limits = times.map((list) => list.reduce((most, time) => Math.max(most, time)));
  const { question, problem, entering, targets } = targetsWithin(tallied, limits);
  const first = firstSojourn(tallied, times);
  if (problem.states.length === 0) return first;
  if (entering.length === 0 && !targets.some(({ request }) => request.firsts)) return first;

  const points = timesOf(times);
  const allowed = (estimates: readonly Estimate[], isCostly = false): Float64Array[] => {
    const scales = points.map((_, r) =>
      tallied.scales(
        estimates.map(({ values }) => values[r]),
        isCostly,
      ),
    );
    return estimates.map(({ values }, n) => values.map((_, r) => tallied.tolerance * scales[r][n]));
  };
  if (entering.length === 0 && targets.every(({ tally }) => tally.kind !== 'stay')) {
    const direct = targets.map(({ tally }, n) =>
      'axis' in tally ? firstSlope(tallied.parts, tally, times) : first[n],
    );
    if (isWithin(direct, allowed(direct))) return direct;
  }

  const attempt = (
    precision: LawPrecision,
    settings: Settings,
  ): { estimates: Estimate[]; isLostInNoise: boolean } => {
    const clocks = clocksFor(question, problem, 'box', precision === 'tiny');
    const regions = points.map((point) => [rectangle(point)]);
    const group = { problem, clocks, regions, starting: [], isDiscounted: false };
    let last: TallyLevel | undefined;
    const estimates = refine({
      ladder: planLevels(question, [group]),
      settings,
      allowed: (estimates, cells) => allowed(estimates, sizeOf(group, cells).nodes > COSTLY_NODES),
      solve: (cells, settings) =>
        (last = solveLevel({ points, targets, first, entering, group, precision }, cells, settings)),
    });
    const { readings, ambiguity } = last as TallyLevel;
    const bounds = allowed(estimates);
    const isLostInNoise = estimates.some(({ errors }, n) =>
      errors.some((error, r) => error > bounds[n][r] && error <= NEAR_ROUNDING * readings[n].rounding[r]),
    );
    estimates.forEach(({ errors }, n) => ambiguity[n].forEach((step, r) => (errors[r] += step)));
    return { estimates, isLostInNoise };
  };

  // A result that is lost in the noise of one attempt is found again with more precision. Quick cells have no error to
  // give for a slope or a stay, which are not pure numbers.
  const allowsQuickCells =
    problem.jumps.some(({ law }) => law.quickCells) &&
    targets.every(({ tally }) => tally.kind === 'count' || tally.kind === 'presence');
  const precisions: LawPrecision[] = allowsQuickCells ? ['quick', 'usual', 'tiny'] : ['usual', 'tiny'];
  const ends = allowsQuickCells ? [0, 0.5, 0.8, 1] : [0, 0.7, 1];
  let best: Estimate[] | undefined;
  for (let n = 0; ; n++) {
    const { estimates, isLostInNoise } = attempt(
      precisions[n],
      stage(tallied.parts.settings, ends[n], ends[n + 1]),
    );
    best = best ? best.map((earlier, k) => closer(earlier, estimates[k])) : estimates;
    if (!isLostInNoise || n === precisions.length - 1) return best;
  }
}

/** At each point, the one with the smaller error. */
function closer(earlier: Estimate, { values, errors }: Estimate): Estimate {
  return {
    values: values.map((value, r) => (errors[r] <= earlier.errors[r] ? value : earlier.values[r])),
    errors: errors.map((error, r) => Math.min(error, earlier.errors[r])),
  };
}
