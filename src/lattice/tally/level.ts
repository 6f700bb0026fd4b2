// The tallies at the points of a band, from the lattices of one fineness.
import { silent } from '../../chain/solving/progress.js';
import { sum } from '../../math/lists.js';
import { blur, combinations, type Division, type Ruler } from '../clock.js';
import { type Approach, approaches, approaching, MAGNIFICATION, misplaced } from '../kinks.js';
import { type Level, Samples } from '../level.js';
import type { Estimate } from '../refine.js';
import { type Job, solveRequests } from './entries.js';
import { nearbyReader, readerOf } from './read.js';
import type { Target } from './targets.js';

/** The points of a band, with what is known of them before any solve. */
interface Band {
  readonly points: readonly (readonly number[])[];
  readonly targets: readonly Target[];
  readonly first: readonly Estimate[];
}

export interface TallyLevel extends Level {
  /** About how far a slope just after each point is from the one just before, which is read. No lattice lessens that. */
  readonly ambiguity: Float64Array[];
}

/** A lattice reads a step at a third to a half of its height. */
const STEP_MARGIN = 4;

export function solveLevel(band: Band, job: Job, divisions: readonly Division[], cells: number): TallyLevel {
  const { points, targets, first } = band;
  const ways = points.map(approaches(job.problem, divisions, cells));
  const steps = targets.map(() => new Float64Array(points.length));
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
    const isSmooth = rulers.some(({ smooth }) => smooth);
    targets.forEach(({ tally, request }, n) => {
      const { at, noise } = readerOf(tally, solution.field(n), rulers);
      points.forEach((time, r) => {
        const way = isSmooth ? ways[r] : undefined;
        const read = approaching(way, (axis, shift) => at(time, axis, shift));
        const plain = at(time, 0, 0);
        samples[n].add(r, rulers, sign, read);
        const magnified = way ? MAGNIFICATION : 1;
        rounding[n][r] += magnified * noise + solution.drift * Math.abs(plain);
        rounding[n][r] += magnified * solution.haste * (1 + Math.abs(plain));
        if (tally.kind === 'slope' && way?.stepping.some((jump) => request.jumps.includes(jump)))
          steps[n][r] += sign * (plain - read(0, 0));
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
    unseen: () => unseen(band, { ...job, settings: silent(job.settings) }, divisions, cells, ways),
    exhausted,
    ambiguity: steps.map((own) => own.map((step) => STEP_MARGIN * Math.abs(step))),
  };
}

/** As for rewards, all that sharply timed paths do within a few cells of a point counts as error. */
function unseen(
  { points, targets }: Band,
  job: Job,
  divisions: readonly Division[],
  cells: number,
  ways: readonly (Approach | undefined)[],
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
      points.forEach((time, r) => (bounds[n][r] += misplaced(ways[r], (shift) => near(time, shift))));
    });
  });
  return bounds;
}
