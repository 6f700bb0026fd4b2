// The tallies at the points of a band, from the lattices of one fineness.
import type { Settings } from '../../algebra/options.js';
import { sum } from '../../math/lists.js';
import { blur } from '../clock.js';
import type { Inquiry } from '../inquiry.js';
import { approaching, MAGNIFICATION } from '../kinks.js';
import { sampleLevel } from '../level.js';
import type { Group } from '../plan.js';
import type { Estimate, Level } from '../refine.js';
import { type LawPrecision, solveRequests } from './entries.js';
import { nearbyReader, readerOf } from './read.js';
import type { Targets } from './targets.js';

/** The points of a band, with what is known of them before any solve. */
interface Band extends Pick<Targets, 'entering' | 'targets'> {
  readonly points: readonly (readonly number[])[];
  readonly first: readonly Estimate[];
  readonly group: Group;
  readonly precision: LawPrecision;
}

export interface TallyLevel extends Level {
  /** About how far a slope just after each point is from the one just before, which is read. No lattice lessens that. */
  readonly ambiguity: Float64Array[];
}

/** A lattice reads a step at a third to a half of its height. */
const STEP_MARGIN = 4;

export function solveLevel(band: Band, cells: number, settings: Settings): TallyLevel {
  const { points, targets, first, entering, precision } = band;
  const [requests, changes] = [targets.map(({ request }) => request), targets.map(({ changes }) => changes)];
  const steps = targets.map(() => new Float64Array(points.length));
  let exhausted = false;
  const inquiry: Inquiry = {
    groups: [band.group],
    clocks: points[0].length,
    places: points.length,
    known: first,
    isQuick: precision === 'quick',
    *solve(job, rulers, sign) {
      const { field, drift, quickError, ...solution } = solveRequests(
        { ...job, entering, precision },
        rulers,
        requests,
      );
      exhausted ||= solution.exhausted;
      for (const [quantity, { tally, request }] of targets.entries()) {
        const reader = readerOf(tally, field(quantity), rulers);
        const at = (place: number, axis: number, shift: number): number =>
          reader.at(points[place], axis, shift);
        job.ways.forEach((way, r) => {
          if (tally.kind !== 'slope' || !way?.stepping.some((jump) => request.jumps.includes(jump))) return;
          steps[quantity][r] +=
            sign * (at(r, 0, 0) - approaching(way, (axis, shift) => at(r, axis, shift))(0, 0));
        });
        yield {
          quantity,
          at,
          rounding(place, isApproached) {
            const size = Math.abs(at(place, 0, 0));
            return (
              (isApproached ? MAGNIFICATION : 1) * (reader.noise + quickError * (1 + size)) + drift * size
            );
          },
        };
      }
    },
    *flows(job, rulers) {
      const { field } = solveRequests({ ...job, entering, precision }, rulers, changes);
      for (const [quantity, { tally }] of targets.entries()) {
        yield {
          quantity,
          values: field(quantity).values,
          near(flow, axis) {
            const near = nearbyReader(tally, flow, rulers, axis, blur(cells));
            return (place, shift) => near(points[place], shift);
          },
        };
      }
    },
  };

  const { samples, slacks, unseen } = sampleLevel(inquiry, cells, settings);
  return {
    // A presence is in proportion to the mean of a short sojourn, wherever the edge lies.
    readings: samples.map((own, n) =>
      own.reading((value, r) => sum(slacks) * Math.abs(value - first[n].values[r])),
    ),
    unseen,
    exhausted,
    ambiguity: steps.map((own) => own.map((step) => STEP_MARGIN * Math.abs(step))),
  };
}
