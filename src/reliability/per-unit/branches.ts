// The branches of a figure, the stretches of the rate's normal score on which each holds, and their panels.
import type { RateComponent, UnitAtRate, UnitRate } from '../../chain/model/unit-rate.js';
import type { Estimate, Region } from '../../lattice/index.js';
import { normalCdf, normalQuantile } from '../../math/normal.js';
import { cornerRates, type Face, faceAlong } from './faces.js';

/** The units of one component of the rate's distribution, followed up to the same faces. */
export interface Branch {
  readonly weight: number;
  readonly faces: readonly Face[];
  unitAt(score: number): UnitAtRate;
  /** The least and the greatest score at which it may be sampled. */
  bounds: [number, number];
  panels: Panel[];
}

export interface Panel {
  readonly branch: Branch;
  readonly from: number;
  readonly to: number;
  /** For each figure, its value at each node times the density of the score there. */
  samples?: Estimate[];
}

/** The scores at which a place follows a branch. */
export interface Stretch {
  readonly place: number;
  readonly branch: Branch;
  readonly from: number;
  readonly to: number;
  /** The part of it that is integrated. The tails beyond count as errors. */
  covered: [number, number];
}

/** The edges of the first panels. Past the last, a tail underflows. */
const EDGES = [-37, -26, -18, -12, -9, -6.4, -4.2, -2, 2, 4.2, 6.4, 9, 12, 18, 26, 37];
const LAST = 37;

/** `reach` is the score up to which tails are taken in from the start. */
export function planStretches(
  unitRate: UnitRate,
  places: readonly (readonly Region[])[],
  reach: number,
): Stretch[] {
  return unitRate.components.flatMap((component) => {
    const { family, shift } = component.rate;
    const unitAt = unitsOf(unitRate, component);
    const branches = new Map<string, Branch>();
    return places.flatMap((regions, place) => {
      const corners = regions
        .flatMap((region) => (region[0].limits.length === 2 ? cornerRates(region, unitRate.ageAxis) : []))
        .map((rate) => normalQuantile(family.cdf(rate - shift), family.survival(rate - shift)))
        .filter((score) => Math.abs(score) < LAST);
      const ends = [...new Set([-LAST, ...corners, LAST])].sort((a, b) => a - b);
      return ends.slice(1).map((to, n): Stretch => {
        const from = ends[n];
        const inside = (Math.max(from, Math.min(to, 0) - 1) + Math.min(to, Math.max(from, 0) + 1)) / 2;
        const faces = regions.map((region) => faceAlong(region, unitAt(inside).slopes));
        const key = faces.map(({ normal, level }) => `${normal.join()}=${level}`).join();
        const branch = branches.get(key) ?? {
          weight: component.weight,
          faces,
          unitAt,
          bounds: [from, to],
          panels: [],
        };
        branch.bounds = [Math.min(branch.bounds[0], from), Math.max(branch.bounds[1], to)];
        branches.set(key, branch);
        const covered: Stretch['covered'] = [
          Math.max(from, Math.min(-reach, edgeBelow(to))),
          Math.min(to, Math.max(reach, edgeAbove(from))),
        ];
        return { place, branch, from, to, covered };
      });
    });
  });
}

/** Takes in one more panel of a stretch's lower or upper tail. */
export function widen(stretch: Stretch, side: 0 | 1): void {
  const { from, to, covered } = stretch;
  covered[side] = side === 0 ? Math.max(from, edgeBelow(covered[0])) : Math.min(to, edgeAbove(covered[1]));
}

/** Gives the branch panels wherever the stretch is covered. */
export function addPanels({ branch, covered }: Stretch): void {
  for (let n = 1; n < EDGES.length; n++) {
    const [from, to] = [Math.max(EDGES[n - 1], branch.bounds[0]), Math.min(EDGES[n], branch.bounds[1])];
    const isNeeded = Math.max(from, covered[0]) < Math.min(to, covered[1]);
    if (isNeeded && !branch.panels.some((panel) => panel.from === from))
      branch.panels.push({ branch, from, to });
  }
}

export function halve(panel: Panel): void {
  const { branch, from, to } = panel;
  const middle = (from + to) / 2;
  branch.panels.splice(
    branch.panels.indexOf(panel),
    1,
    { branch, from, to: middle },
    { branch, from: middle, to },
  );
}

function edgeBelow(score: number): number {
  return Math.max(-LAST, ...EDGES.filter((edge) => edge < score));
}

function edgeAbove(score: number): number {
  return -edgeBelow(-score);
}

function unitsOf({ at }: UnitRate, { rate: { family, shift } }: RateComponent): Branch['unitAt'] {
  const known = new Map<number, UnitAtRate>();
  return (score) => {
    const unit = known.get(score) ?? at(shift + family.quantile(normalCdf(score), normalCdf(-score)));
    known.set(score, unit);
    return unit;
  };
}
