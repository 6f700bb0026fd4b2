// The branches of a figure, the stretches of the rate's normal score on which each holds, and their panels.
import type { RateComponent, UnitAtRate, UnitRate } from '../../chain/model/unit-rate.js';
import type { Estimate, Region } from '../../lattice/index.js';
import { normalCdf, normalQuantile } from '../../math/normal.js';
import { cornerRates, type RegionFace, faceAlong } from './faces.js';

/** The units of one component of the rate's distribution, followed up to the same faces. */
export interface Branch {
  readonly weight: number;
  readonly faces: readonly RegionFace[];
  unitAt(score: number): UnitAtRate;
  /** Of its first panels, and of those that a tail may add. */
  readonly edges: readonly number[];
  /** The least and the greatest score at which it may be sampled. */
  bounds: [number, number];
  panels: BranchPanel[];
}

export interface BranchPanel {
  readonly branch: Branch;
  readonly from: number;
  readonly to: number;
  /** For each figure, its value at each node times the density of the score there. */
  samples?: Estimate[];
}

/** The scores at which a place follows a branch. */
export interface ScoreStretch {
  readonly place: number;
  readonly branch: Branch;
  readonly from: number;
  readonly to: number;
  /** The part of it that is integrated. The tails beyond count as errors. */
  covered: [number, number];
}

/** Past this score a tail underflows. */
const LAST = 37;

/** The tails are taken in from the start as far as they can matter to a figure that does not grow in them. */
export function planStretches(
  unitRate: UnitRate,
  places: readonly (readonly Region[])[],
  tolerance: number,
): ScoreStretch[] {
  const reach = Math.max(Math.sqrt(2 * Math.log(1 / tolerance)), 3);
  const upper = [2, reach, ...[5, 7, 9.5, 13, 18, 26].filter((edge) => edge > reach + 1), LAST];
  const edges = [...upper.map((edge) => -edge).reverse(), ...upper];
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
      return ends.slice(1).map((to, n): ScoreStretch => {
        const from = ends[n];
        const inside = (Math.max(from, Math.min(to, 0) - 1) + Math.min(to, Math.max(from, 0) + 1)) / 2;
        const faces = regions.map((region) => faceAlong(region, unitAt(inside).slopes));
        const key = faces.map(({ normal, level }) => `${normal.join()}=${level}`).join();
        const branch = branches.get(key) ?? {
          weight: component.weight,
          faces,
          edges,
          unitAt,
          bounds: [from, to],
          panels: [],
        };
        branch.bounds = [Math.min(branch.bounds[0], from), Math.max(branch.bounds[1], to)];
        branches.set(key, branch);
        const covered: ScoreStretch['covered'] = [
          Math.max(from, Math.min(-reach, edgeBelow(edges, to))),
          Math.min(to, Math.max(reach, edgeAbove(edges, from))),
        ];
        return { place, branch, from, to, covered };
      });
    });
  });
}

/** Takes in one more panel of a stretch's lower or upper tail. */
export function widen(stretch: ScoreStretch, side: 0 | 1): void {
  const { branch, from, to, covered } = stretch;
  covered[side] =
    side === 0
      ? Math.max(from, edgeBelow(branch.edges, covered[0]))
      : Math.min(to, edgeAbove(branch.edges, covered[1]));
}

/** Gives the branch panels wherever the stretch is covered. */
export function addPanels({ branch, covered }: ScoreStretch): void {
  for (let n = 1; n < branch.edges.length; n++) {
    const [from, to] = [
      Math.max(branch.edges[n - 1], branch.bounds[0]),
      Math.min(branch.edges[n], branch.bounds[1]),
    ];
    const isNeeded = Math.max(from, covered[0]) < Math.min(to, covered[1]);
    if (isNeeded && !branch.panels.some((panel) => panel.from === from))
      branch.panels.push({ branch, from, to });
  }
}

export function halve(panel: BranchPanel): void {
  const { branch, from, to } = panel;
  const middle = (from + to) / 2;
  branch.panels.splice(
    branch.panels.indexOf(panel),
    1,
    { branch, from, to: middle },
    { branch, from: middle, to },
  );
}

function edgeBelow(edges: readonly number[], score: number): number {
  return Math.max(-LAST, ...edges.filter((edge) => edge < score));
}

function edgeAbove(edges: readonly number[], score: number): number {
  return -edgeBelow(edges, -score);
}

function unitsOf({ at }: UnitRate, { rate: { family, shift } }: RateComponent): Branch['unitAt'] {
  const known = new Map<number, UnitAtRate>();
  return (score) => {
    const unit = known.get(score) ?? at(shift + family.quantile(normalCdf(score), normalCdf(-score)));
    known.set(score, unit);
    return unit;
  };
}
