// Where log X = μ + σZ for a fixed Z, and μ and log σ are linear in the coordinates, a kernel gives the log-likelihood
// with its exact score and information. A covariate is one more column of μ or of log σ.
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import type { LogTime } from '../../sojourn/law.js';
import { logTimeSums, type Rows, TERM_KINDS, type TermKind } from '../../kernels/laws/likelihood.js';
import { isMargin } from '../../sojourn/likelihood/margin.js';
import { pointLaw } from '../../sojourn/likelihood/of-model.js';
import type { SojournModel } from '../../sojourn/model.js';
import { type Column, valuesIn } from '../family/design.js';
import type { Form } from '../family/form.js';
import { sojournWhere } from '../family/regression.js';
import { type Derivatives, moved } from '../optimise/derivatives.js';
import type { Vector } from '../optimise/matrices.js';
import type { AddTerm } from './terms.js';

/** None where the family or some evidence is of another kind. It gives none at a point where a term underflows. */
export function logTimeLikelihood(
  form: Form,
  observe: (add: AddTerm) => void,
  backend: BackendChoice,
): ((point: Vector) => Derivatives | undefined) | undefined {
  const linear = linearFormOf(form);
  const gathered = linear && gather(observe);
  if (!linear || !gathered) return undefined;
  const { standard, columns, locations, origin, slots } = linear;
  const parts = gathered.lists.map((list) => rowsOf(list, columns));
  const size = columns.length;
  return (point) => {
    const coefficients = Float64Array.from(origin);
    slots.forEach(({ place, sign }, i) => (coefficients[place] += sign * point[i]));
    const sums = logTimeSums(backend, { standard, locations, coefficients }, parts);
    if (!sums.every(Number.isFinite)) return undefined;
    const [score, bends] = [sums.subarray(1), sums.subarray(1 + size)];
    const bend = (j: number, k: number): number => bends[Math.max(j, k) * size + Math.min(j, k)];
    return {
      value: sums[0] + gathered.constant,
      slope: slots.map(({ place, sign }) => sign * score[place]),
      information: slots.map((a) => slots.map((b) => -a.sign * b.sign * bend(a.place, b.place))),
    };
  };
}

interface LinearForm {
  readonly standard: LogTime['standard'];
  /** Those of μ, and then those of log σ. Each set starts with the constant, which is undefined here. */
  readonly columns: readonly (Column | undefined)[];
  /** How many are of μ. */
  readonly locations: number;
  /** The coefficient of each column where all coordinates are 0. */
  readonly origin: readonly number[];
  /** For each coordinate, the column whose coefficient it adds to, or takes from. */
  readonly slots: readonly { readonly place: number; readonly sign: number }[];
}

function logTimeOf(model: SojournModel): LogTime | undefined {
  const law = pointLaw(model);
  const logTime = law && isMargin(law) && law.isSmooth ? law.parts[0].family.logTime : undefined;
  return logTime?.standard === 'gamma' ? undefined : logTime;
}

/** The family is asked what a unit of each coordinate does, so it need not say. */
function linearFormOf(form: Form): LinearForm | undefined {
  const { regression, kinds } = form;
  const effects = regression?.effects ?? [];
  const zero = kinds.map(() => 0);
  const at = (point: Vector, column?: Column): LogTime | undefined =>
    logTimeOf(
      regression ? sojournWhere(regression, point, (other) => Number(other === column)) : form.model(point),
    );
  const start = kinds.every((kind) => kind === 'open') ? at(zero) : undefined;
  if (!start) return undefined;

  const moves = kinds.map((_, i) => {
    const column = effects.find(({ place }) => place === i)?.column;
    const { location = NaN, spread = NaN } = at(moved(zero, i, 1), column) ?? {};
    return { column, location: location - start.location, logSpread: Math.log(spread / start.spread) };
  });
  const isUnit = (a: number, b: number): boolean => Math.abs(Math.abs(a) - 1) + Math.abs(b) < 1e-9;
  const isLocation = moves.map(({ location, logSpread }) => isUnit(location, logSpread));
  if (!moves.every(({ location, logSpread }, i) => isLocation[i] || isUnit(logSpread, location)))
    return undefined;

  const ofLocation = [undefined, ...new Set(effects.map(({ column }) => column))];
  const ofSpread = [
    ...new Set([undefined, ...moves.filter((_, i) => !isLocation[i]).map(({ column }) => column)]),
  ];
  return {
    standard: start.standard,
    columns: [...ofLocation, ...ofSpread],
    locations: ofLocation.length,
    origin: [
      ...ofLocation.map((column) => (column ? (column.held ?? 0) : start.location)),
      ...ofSpread.map((column) => (column ? 0 : Math.log(start.spread))),
    ],
    slots: moves.map(({ column, location, logSpread }, i) =>
      isLocation[i]
        ? { place: ofLocation.indexOf(column), sign: Math.sign(location) }
        : { place: ofLocation.length + ofSpread.indexOf(column), sign: Math.sign(logSpread) },
    ),
  };
}

/** The terms of one kind. Its columns have room for more. */
interface List {
  readonly kind: TermKind;
  count: number;
  spells: Int32Array;
  weights: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

/** `constant` is the part of the log-likelihood that no parameter moves. */
function gather(observe: (add: AddTerm) => void): { lists: List[]; constant: number } | undefined {
  const none = new Float64Array(0);
  const [at, beyond, within, below] = TERM_KINDS.map((kind): List => ({
    kind,
    count: 0,
    spells: new Int32Array(0),
    weights: none,
    low: none,
    high: none,
  }));
  // The sum is in an array, as a variable that a closure shares would be allocated anew at each change.
  const constant = Float64Array.of(0);
  let isSound = true;
  observe(({ spell }, weight, evidence) => {
    if (evidence.kind !== 'box') return void (isSound = false);
    const low = evidence.low[0];
    const high = evidence.high[0];
    if (!(high > 0)) return void (isSound = false);
    if (low === high) {
      const log = Math.log(low);
      constant[0] += weight * (evidence.logWidth - log);
      append(at, spell, weight, log, 0);
    } else if (high === Infinity) {
      if (low > 0) append(beyond, spell, weight, Math.log(low), 0);
    } else if (low > 0) append(within, spell, weight, Math.log(low), Math.log(high));
    else append(below, spell, weight, 0, Math.log(high));
  });
  const lists = [at, beyond, within, below].filter(({ count }) => count > 0);
  return isSound ? { lists, constant: constant[0] } : undefined;
}

function append(list: List, spell: number, weight: number, low: number, high: number): void {
  const n = list.count++;
  if (n === list.spells.length) {
    const { spells } = list;
    list.spells = new Int32Array(8 * n + 256);
    list.spells.set(spells);
    for (const key of ['weights', 'low', 'high'] as const) {
      const longer = new Float64Array(list.spells.length);
      longer.set(list[key]);
      list[key] = longer;
    }
  }
  list.spells[n] = spell;
  list.weights[n] = weight;
  list.low[n] = low;
  list.high[n] = high;
}

function rowsOf({ kind, count, spells, weights, low, high }: List, columns: LinearForm['columns']): Rows {
  const own = spells.subarray(0, count);
  const design = columns.map((column) => column && valuesIn(column, own));
  return { kind, weights: weights.subarray(0, count), low, high, design };
}
