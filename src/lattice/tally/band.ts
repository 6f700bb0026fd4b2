// The tallies at times of about the same size, which share their lattices.
import { type Settings, stage } from '../../algebra/options.js';
import { silent } from '../../chain/solving/progress.js';
import { sum } from '../../math/lists.js';
import { blur, combinations, type Division, type Ruler } from '../clock.js';
import { type Level, Samples } from '../level.js';
import { clocksFor, planLevels, sizeOf } from '../plan.js';
import { type Estimate, NEAR_ROUNDING, refine } from '../refine.js';
import { rememberCells } from '../tabulate.js';
import { type Job, solveRequests } from './entries.js';
import { firstSojourn } from './first-sojourn.js';
import { pointsOf, type TallyQuestion, type Times } from './question.js';
import { nearbyReader, readerOf } from './read.js';
import { type Target, targetsWithin } from './targets.js';

/** The points of a band, with what is known of them before any solve. */
interface Band {
  readonly points: readonly (readonly number[])[];
  readonly targets: readonly Target[];
  readonly first: readonly Estimate[];
}

/** From this size on, a level takes about a tenth of a second or more. */
const COSTLY_NODES = 50_000;

export function solveBand(tallied: TallyQuestion, times: Times): Estimate[] {
  const limits = times.map((list) => list.reduce((most, time) => Math.max(most, time)));
  const { question, problem, entering, targets } = targetsWithin(tallied, limits);
  const first = firstSojourn(tallied, times);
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
  let noise: Float64Array[] = [];
  const attempt = (tiny: boolean, settings: Settings): Estimate[] => {
    const clocks = clocksFor(question, problem, 'box', tiny);
    return refine({
      ladder: planLevels(question, [{ problem, clocks }]),
      settings,
      allowed: (estimates, cells) =>
        allowed(estimates, sizeOf({ problem, clocks }, cells).nodes > COSTLY_NODES),
      solve(cells, settings) {
        const job = { problem, entering, settings, cellsOf: rememberCells(), tiny };
        const level = solveLevel(
          band,
          job,
          clocks.map((clock) => clock.divide(cells)),
          cells,
        );
        noise = level.readings.map(({ rounding }) => rounding);
        return level;
      },
    });
  };

  const { settings } = tallied.parts;
  const quick = attempt(false, stage(settings, 0, 0.7));
  // A result that is lost in the noise of the transforms is found again by direct sums, with the far tails of the laws.
  const bounds = allowed(quick);
  const isDrowned = quick.some(({ errors }, n) =>
    errors.some((error, r) => error > bounds[n][r] && error <= NEAR_ROUNDING * noise[n][r]),
  );
  if (!isDrowned) return quick;
  return attempt(true, stage(settings, 0.7, 1)).map(({ values, errors }, n) => ({
    values: values.map((value, r) => (errors[r] <= quick[n].errors[r] ? value : quick[n].values[r])),
    errors: errors.map((error, r) => Math.min(error, quick[n].errors[r])),
  }));
}

function solveLevel(band: Band, job: Job, divisions: readonly Division[], cells: number): Level {
  const { points, targets, first } = band;
  const samples = targets.map(() => new Samples(points.length, divisions.length));
  const rounding = first.map(({ errors }) => errors.slice());
  let exhausted = false;
  for (const { sign, rulers } of combinations(divisions)) {
    const solution = solveRequests(
      job,
      rulers,
      targets.map(({ request }) => request),
    );
    exhausted ||= solution.exhausted;
    targets.forEach(({ tally }, n) => {
      const { at, noise } = readerOf(tally, solution.field(n), rulers);
      points.forEach((time, r) => {
        samples[n].add(r, rulers, sign, (axis, shift) => at(time, axis, shift));
        rounding[n][r] += noise + solution.drift * Math.abs(at(time, 0, 0));
      });
    });
  }

  const slacks = divisions.map(({ slack }) => slack);
  return {
    readings: samples.map((own, n) => ({
      values: first[n].values.map((value, r) => value + own.value(r)),
      // A presence is in proportion to the mean of a short sojourn, wherever the edge lies.
      local: first[n].values.map(
        (_, r) => own.localError(r, cells, slacks) + sum(slacks) * Math.abs(own.value(r)),
      ),
      rounding: rounding[n],
    })),
    unseen: () => unseen(band, { ...job, settings: silent(job.settings) }, divisions, cells),
    exhausted,
  };
}

/** As for rewards, all that sharply timed paths do within a few cells of a point counts as error. */
function unseen(
  { points, targets }: Band,
  job: Job,
  divisions: readonly Division[],
  cells: number,
): Float64Array[] {
  const bounds = targets.map(() => new Float64Array(points.length));
  divisions.forEach(({ sharp, atoms }, axis) => {
    if (!sharp) return;
    const withRuler = (ruler: Ruler): Ruler[] =>
      divisions.map(({ terms }, u) => (u === axis ? ruler : terms[0].ruler));
    const rulers = withRuler(sharp(1));
    const requests = targets.map(({ changes }) => changes);
    const all = solveRequests(job, rulers, requests);
    const counted = atoms && solveRequests(job, withRuler(atoms), requests);
    targets.forEach(({ tally }, n) => {
      const [flow, exact] = [all.field(n).values, counted?.field(n).values];
      for (let at = 0; at < flow.length; at++) flow[at] = Math.abs(flow[at] - (exact ? exact[at] : 0));
      const near = nearbyReader(tally, flow, rulers, axis, blur(cells));
      points.forEach((time, r) => (bounds[n][r] += near(time)));
    });
  });
  return bounds;
}
