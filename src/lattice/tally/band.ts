// The tallies at times of about the same size, which share their lattices.
import { type Settings, stage } from '../../algebra/options.js';
import { clocksFor, planLevels, sizeOf } from '../plan.js';
import { type Estimate, isWithin, NEAR_ROUNDING, refine } from '../refine.js';
import { rememberCells } from '../tabulate.js';
import { firstSlope } from './first-slope.js';
import { firstSojourn } from './first-sojourn.js';
import { solveLevel, type TallyLevel } from './level.js';
import { pointsOf, type TallyQuestion, type Times } from './question.js';
import { targetsWithin } from './targets.js';

/** From this size on, a level takes about a tenth of a second or more. */
const COSTLY_NODES = 50_000;

export function solveBand(tallied: TallyQuestion, times: Times): Estimate[] {
  const limits = times.map((list) => list.reduce((most, time) => Math.max(most, time)));
  const { question, problem, entering, targets } = targetsWithin(tallied, limits);
  const first = firstSojourn(tallied, times);
  if (problem.states.length === 0) return first;
  if (entering.length === 0 && !targets.some(({ request }) => request.firsts)) return first;

  const band = { points: pointsOf(times).map((k) => k.map((i, u) => times[u][i])), targets, first };
  const allowed = (estimates: readonly Estimate[], isCostly = false): Float64Array[] => {
    const scales = band.points.map((_, r) =>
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

  const attempt = (tiny: boolean, settings: Settings): { estimates: Estimate[]; isDrowned: boolean } => {
    const clocks = clocksFor(question, problem, 'box', tiny);
    let last: TallyLevel | undefined;
    const estimates = refine({
      ladder: planLevels(question, [{ problem, clocks }]),
      settings,
      allowed: (estimates, cells) =>
        allowed(estimates, sizeOf({ problem, clocks }, cells).nodes > COSTLY_NODES),
      solve(cells, settings) {
        const job = { problem, entering, settings, cellsOf: rememberCells(), tiny };
        const divisions = clocks.map((clock) => clock.divide(cells));
        return (last = solveLevel(band, job, divisions, cells));
      },
    });
    const { readings, ambiguity } = last as TallyLevel;
    const bounds = allowed(estimates);
    const isDrowned = estimates.some(({ errors }, n) =>
      errors.some((error, r) => error > bounds[n][r] && error <= NEAR_ROUNDING * readings[n].rounding[r]),
    );
    estimates.forEach(({ errors }, n) => ambiguity[n].forEach((step, r) => (errors[r] += step)));
    return { estimates, isDrowned };
  };

  const { settings } = tallied.parts;
  const { estimates: quick, isDrowned } = attempt(false, stage(settings, 0, 0.7));
  if (!isDrowned) return quick;
  // A result that is lost in the noise of the transforms is found again by direct sums, with the far tails of the laws.
  return attempt(true, stage(settings, 0.7, 1)).estimates.map(({ values, errors }, n) => ({
    values: values.map((value, r) => (errors[r] <= quick[n].errors[r] ? value : quick[n].values[r])),
    errors: errors.map((error, r) => Math.min(error, quick[n].errors[r])),
  }));
}
