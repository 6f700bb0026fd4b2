// The figures at the nodes of some panels, from as few solves as can serve them all.
import { type Settings, stage } from '../../algebra/options.js';
import type { ChainParts } from '../../chain/model/parts.js';
import type { Estimate } from '../../lattice/index.js';
import { chebyshevTables } from '../../math/chebyshev.js';
import { dot } from '../../math/lists.js';
import { normalLogDensity } from '../../math/normal.js';
import type { BranchPanel } from './branches.js';
import { type RegionFace, timeToFace } from './faces.js';

/** A unit of one rate at one place. */
export interface UnitReading {
  /** When it leaves each of the place's regions, on the clock of its chain. */
  readonly ends: readonly number[];
  /** The faces through which it does so. */
  readonly faces: readonly RegionFace[];
  /** The model's clocks read these times the clock of its chain. */
  readonly slopes: readonly number[];
}

/** Units that have the same chain on one clock, and the same discount on it. */
export interface UnitGroup {
  readonly parts: ChainParts;
  readonly discount: number;
  readonly tolerance: number;
  readonly units: readonly UnitReading[];
}

/** Figures that are linear in a unit's distribution, with a number for each unit. Those left off the end are 0. */
export type GroupSolver = (group: UnitGroup) => readonly Estimate[];

export interface Sampling {
  readonly degree: number;
  /** Of a solve for common units. */
  readonly tolerance: number;
  readonly rates: readonly number[];
  readonly settings: Settings;
}

interface Node {
  readonly panel: BranchPanel;
  readonly k: number;
  readonly score: number;
  readonly parts: ChainParts;
  readonly unit: UnitReading;
}

/** Units within this score of the median are common. */
const COMMON = 2;
/** Times further than this factor above those of common units get solves of their own, which keeps each lattice fine. */
const BAND_RATIO = 4;
const LOOSEST = 1e-2;

export function readingOf(faces: readonly RegionFace[], slopes: readonly number[]): UnitReading {
  return { ends: faces.map((face) => timeToFace(face, slopes)), faces, slopes };
}

/** Gives the panels their `samples`. */
export function sample(panels: readonly BranchPanel[], sampling: Sampling, solve: GroupSolver): void {
  const { degree, tolerance, rates, settings } = sampling;
  const nodes = panels.flatMap((panel) => {
    panel.samples = [];
    return Array.from(chebyshevTables(degree).nodes, (x, k): Node => {
      const score = panel.from + ((panel.to - panel.from) * (x + 1)) / 2;
      const { parts, slopes } = panel.branch.unitAt(score);
      return { panel, k, score, parts, unit: readingOf(panel.branch.faces, slopes) };
    });
  });
  groupsOf(nodes, rates).forEach((group, n, { length }) => {
    // Rare units weigh little, and need fewer digits.
    const nearest = group.reduce((least, { score }) => Math.min(least, Math.abs(score)), Infinity);
    const found = solve({
      parts: { ...group[0].parts, settings: stage(settings, n / length, (n + 1) / length) },
      discount: dot(rates, group[0].unit.slopes),
      tolerance: Math.min(tolerance * Math.exp(Math.min(nearest, 3) ** 2 / 4), Math.max(tolerance, LOOSEST)),
      units: group.map(({ unit }) => unit),
    });
    group.forEach(({ panel: { samples = [], branch }, k, score }, i) => {
      const density = branch.weight * Math.exp(normalLogDensity(score));
      found.forEach(({ values, errors }, figure) => {
        samples[figure] ??= { values: new Float64Array(degree + 1), errors: new Float64Array(degree + 1) };
        samples[figure].values[k] = density * values[i];
        samples[figure].errors[k] = density * errors[i];
      });
    });
  });
}

function groupsOf(nodes: readonly Node[], rates: readonly number[]): Node[][] {
  const lastOf = ({ unit }: Node): number => Math.max(0, ...unit.ends.filter(Number.isFinite));
  const common = nodes.reduce(
    (most, node) => (Math.abs(node.score) <= COMMON ? Math.max(most, lastOf(node)) : most),
    0,
  );
  const byChain = new Map<ChainParts, Map<string, Node[]>>();
  for (const node of nodes) {
    const band = Math.floor(
      Math.log(Math.max(lastOf(node) / (common || 1), common && 1)) / Math.log(BAND_RATIO),
    );
    // A discount that is the same for all rates may differ in its last digits.
    const key = `${band},${rates.some(Boolean) ? dot(rates, node.unit.slopes).toPrecision(13) : 0}`;
    const groups = byChain.get(node.parts) ?? new Map<string, Node[]>();
    byChain.set(node.parts, groups);
    const group = groups.get(key);
    if (group) group.push(node);
    else groups.set(key, [node]);
  }
  return [...byChain.values()].flatMap((groups) => [...groups.values()]);
}

/** For figures that depend on the first end alone: `solve` is asked for each different end once. */
export function atEnds(
  units: readonly UnitReading[],
  solve: (ends: number[]) => readonly Estimate[],
): Estimate[] {
  const ends = [...new Set(units.map((unit) => unit.ends[0]))];
  const indices = new Map(ends.map((end, n) => [end, n]));
  const spread = (list: Float64Array): Float64Array =>
    Float64Array.from(units, (unit) => list[indices.get(unit.ends[0]) ?? 0]);
  return solve(ends).map(({ values, errors }) => ({ values: spread(values), errors: spread(errors) }));
}
