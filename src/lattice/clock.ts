// How each clock is put on a lattice. A clock of atoms alone has one exact lattice. A continuous one has ever finer
// lattices, and paths that meet nothing but atoms on it are taken off those and counted on an exact one.
import { oncePerLaw } from '../chain/model/parts.js';
import type { Law } from '../sojourn/law.js';
import { atomsOf, commonUnit, hasAtomWithin, justAfter, tailStart } from './atoms.js';
import { onWayToReward, type Problem } from './problem.js';
import { MOST_NODES, type Panel, profile } from './profile.js';
import {
  discountMesh,
  latticeMesh,
  type PanelSlices,
  reweigh,
  sliceAtoms,
  sliceMultiples,
  sliceNothing,
  slicePanels,
  type Slices,
} from './slices.js';

/** The nodes 0, step, … last × step of one clock. */
export interface Ruler {
  readonly step: number;
  readonly last: number;
  /** Whether the nodes sample a smooth function, rather than being the only times there are. */
  readonly smooth: boolean;
  /** Whether it is known that nothing counted here happens at time 0 itself. */
  readonly startsEmpty?: boolean;
  /** With the discount taken `power` times over. */
  slices(law: Law, power: number): Slices;
}

/** A clock at one fineness. */
export interface Division {
  /** The total is the signed sum of the totals on these. The first alone comes near it. */
  readonly terms: readonly SignedRuler[];
  /** On a continuous clock, the ruler of the paths that are too sharply timed for cells `coarser` times as long. */
  readonly sharp?: (coarser: number) => Ruler;
  /** That of the paths of atoms alone, where they are taken off. */
  readonly atoms?: Ruler;
  /** On a continuous clock, where each law's probability lies. */
  readonly panels?: (law: Law) => readonly Panel[];
  /** The relative error of the laws' means that a finer lattice would not show. */
  readonly slack: number;
}

interface SignedRuler {
  readonly sign: number;
  readonly ruler: Ruler;
}

export interface ClockPlan {
  /** Whether `divide` depends on its argument. */
  readonly refines: boolean;
  /** The number of nodes, and about that of slices, when the limit is divided into `cells`. */
  size(cells: number): { readonly nodes: number; readonly slices: number };
  divide(cells: number): Division;
}

export interface ClockOptions {
  readonly rates: readonly number[];
  readonly variance: boolean;
  /** The doubt allowed in a panel. */
  readonly accuracy: number;
  /** The nodes needed past a limit. */
  readonly margin: number;
  /** Whether the far tails of the laws are followed for as long as a double holds them. */
  readonly tiny: boolean;
}

export const FEWEST_CELLS = 8;
/** However loose the tolerance, panels must follow a law this closely, since their widths tell how sharp it is. */
const ROUGHEST_PANEL = 1e-7;
const FINEST_PANEL = 1e-14;
/** The share of a law that a far tail may hold and be dropped: by default, and where tiny results come of the tails. */
export const NEGLIGIBLE = { usual: 1e-20, tiny: 1e-300 };
/**
 * Doubts are this much smaller under a discount with no limit, which multiplies them by its span; under a discount
 * with a variance, which may be a small difference of two moments; and for a tiny result, which a slight change of a
 * law moves far.
 */
const CARE = 1e-4;
/** A doubt is an estimate, which the error at a singular point can pass. */
const DOUBT_MARGIN = 4;
/** A discount is followed until it has fallen by e to this power. */
export const DISCOUNT_SPAN = 45;
/** The most nodes that an exact lattice of fractional times may have, alone and beside other limited clocks. */
const MOST_MULTIPLES = [2 ** 20, 2 ** 12];

/** How many cells the lattice may move a sharply timed path. It grows as the fourth root of the number of jumps. */
export function blur(cells: number): number {
  return Math.max(3, Math.ceil(cells ** 0.25));
}

export function planClocks(problem: Problem, options: ClockOptions): ClockPlan[] {
  const { limits, jumps, initial } = problem;
  const laws = [...new Set(jumps.map(({ law }) => law))];
  const most = MOST_MULTIPLES[Number(limits.filter(Number.isFinite).length > 1)];
  const kinds = limits.map((limit, u) => {
    if (limit === Infinity) return { exact: false, atomPaths: false, unit: undefined };
    const atoms = oncePerLaw((law) => atomsOf(law, u));
    const only = limit === 0 || laws.every((law) => atoms(law).only);
    const ofAtoms = only
      ? jumps
      : onWayToReward(
          jumps.filter(({ law }) => hasAtomWithin(atoms(law), limit)),
          initial,
        );
    const whole = laws.every((law) => !law.continuous[u]);
    const unit = commonUnit(
      [...new Set(ofAtoms.map(({ law }) => atoms(law)))],
      limit,
      whole ? Infinity : most,
    );
    return { exact: only && unit !== undefined, atomPaths: ofAtoms.length > 0, unit };
  });
  const reaches = limits.map((limit, u) => {
    if (limit === Infinity) return DISCOUNT_SPAN / options.rates[u];
    return kinds[u].exact ? limit : limit * (1 + (options.margin + 2) / FEWEST_CELLS);
  });

  return limits.map((limit, u) => {
    const { exact, atomPaths, unit } = kinds[u];
    const { margin, variance, tiny } = options;
    const negligible = tiny ? NEGLIGIBLE.tiny : NEGLIGIBLE.usual;
    const rate = options.rates[u];
    const careful = tiny || (rate > 0 && (variance || limit === Infinity));
    const accuracy = Math.max(options.accuracy * (careful ? CARE : 1), FINEST_PANEL);
    const aim = {
      limit: Math.min(limit, reaches[u]),
      rate,
      accuracy: Math.min(accuracy, ROUGHEST_PANEL),
      negligible,
    };
    const panels = oncePerLaw((law) => profile(law, u, reaches, aim));
    const axis = { limit, rate, accuracy, laws, panels };
    if (reaches[u] === Infinity)
      return fixedClock({ step: Infinity, last: 0, smooth: false, slices: sliceNothing });
    if (limit === Infinity) return discountedClock(axis);
    if (!exact || unit === undefined) return continuousClock(axis, margin, atomPaths, unit);
    const multiples = oncePerLaw((law) =>
      sliceMultiples(unit, tailStart(law, u, unit, limit, tiny ? negligible : undefined)),
    );
    return fixedClock(exactRuler(axis, unit, multiples));
  });
}

/** Every choice of one term for each clock. */
export function combinations(
  divisions: readonly Pick<Division, 'terms'>[],
): { sign: number; rulers: Ruler[] }[] {
  return divisions.reduce(
    (chosen, { terms }) =>
      chosen.flatMap(({ sign, rulers }) =>
        terms.map((term) => ({ sign: sign * term.sign, rulers: [...rulers, term.ruler] })),
      ),
    [{ sign: 1, rulers: [] as Ruler[] }],
  );
}

interface ClockLaws {
  readonly limit: number;
  readonly rate: number;
  readonly accuracy: number;
  readonly laws: readonly Law[];
  readonly panels: (law: Law) => readonly Panel[];
}

function fixedClock(ruler: Ruler): ClockPlan {
  return {
    refines: false,
    size: () => ({ nodes: ruler.last + 1, slices: ruler.last + 1 }),
    divide: () => ({ terms: [{ sign: 1, ruler }], slack: 0 }),
  };
}

function exactRuler({ limit, rate }: ClockLaws, unit: number, slices: (law: Law) => Slices): Ruler {
  const last = Math.floor(justAfter(limit) / unit);
  return { step: unit, last, smooth: false, slices: discounting(slices, rate * unit) };
}

/** A clock with a discount and no limit needs no lattice: each sojourn just carries its discount factor. */
function discountedClock(axis: ClockLaws): ClockPlan {
  const { rate, panels } = axis;
  const countFor = (cells: number): number => Math.ceil(8 * Math.sqrt(cells));
  return {
    refines: true,
    size: (cells) => ({ nodes: 1, slices: MOST_NODES * countFor(cells) }),
    divide(cells) {
      const count = countFor(cells);
      const step = DISCOUNT_SPAN / rate / count;
      const slices = (law: Law, power: number): PanelSlices =>
        slicePanels(panels(law), discountMesh(step, count, power * rate));
      const ruler = { step: Infinity, last: 0, smooth: false, slices };
      return { terms: [{ sign: 1, ruler }], slack: slackOf(axis, (law) => slices(law, 2)) };
    },
  };
}

function continuousClock(
  axis: ClockLaws,
  margin: number,
  atomPaths: boolean,
  unit: number | undefined,
): ClockPlan {
  const { limit, rate, accuracy, panels } = axis;
  const lastFor = (cells: number): number => cells + Math.max(margin, blur(cells) + 2);
  const exact =
    atomPaths && unit !== undefined && exactRuler(axis, unit, (law) => sliceAtoms(panels(law), unit, limit));
  return {
    refines: true,
    size: (cells) => ({ nodes: lastFor(cells) + 1, slices: 2 * lastFor(cells) + 30 }),
    divide(cells) {
      const [step, last] = [limit / cells, lastFor(cells)];
      const sliced = oncePerLaw((law) => slicePanels(panels(law), latticeMesh(step, last, accuracy)));
      const rulerOf = (slices: (law: Law) => Slices): Ruler => ({
        step,
        last,
        smooth: true,
        startsEmpty: !atomPaths || Boolean(exact),
        slices: discounting(slices, rate * step),
      });
      const keeping = (share: (width: number) => number): Ruler =>
        rulerOf((law) => reweigh(sliced(law), (slice) => share(sliced(law).widths[slice])));
      const atoms = keeping((width) => Number(width === 0));
      const terms = [{ sign: 1, ruler: rulerOf(sliced) }];
      if (exact) terms.push({ sign: -1, ruler: atoms }, { sign: 1, ruler: exact });
      return {
        terms,
        sharp: (coarser) => keeping((width) => sharpness(width / (coarser * step))),
        atoms: exact ? atoms : undefined,
        panels,
        slack: slackOf(axis, sliced),
      };
    },
  };
}

/**
 * How much of a ripple too fine for the lattice survives a sojourn in a panel of this many cells. A panel is a few
 * standard deviations of a bump, whose transform falls as a bell curve.
 */
function sharpness(cells: number): number {
  return cells > 14 ? 0 : Math.exp((-cells * cells) / 50);
}

function discounting(slices: (law: Law) => Slices, perNode: number): Ruler['slices'] {
  if (perNode === 0) return slices;
  return (law, power) => reweigh(slices(law), (_, node) => Math.exp(-power * perNode * node));
}

function slackOf({ laws }: ClockLaws, sliced: (law: Law) => PanelSlices): number {
  return DOUBT_MARGIN * laws.reduce((most, law) => Math.max(most, sliced(law).doubt), 0);
}
