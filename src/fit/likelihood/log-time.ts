// Where log X = μ + σZ for a fixed Z, and μ and log σ are linear in the coordinates, a kernel gives the log-likelihood
// with its exact score and information. A covariate is one more column of μ or of log σ.
import type { BackendChoice } from '../../kernels/laws/kernels.js';
import type { LogTime } from '../../sojourn/law.js';
import {
  logTimeSums,
  type Rows,
  takeLogs,
  TERM_KINDS,
  type TermKind,
} from '../../kernels/laws/likelihood.js';
import { sum } from '../../math/lists.js';
import { weightedTotal } from '../../math/sums.js';
import { isMargin } from '../../sojourn/likelihood/margin.js';
import { pointLaw } from '../../sojourn/likelihood/of-model.js';
import type { Reach } from '../../sojourn/likelihood/point-law.js';
import type { SojournModel } from '../../sojourn/model.js';
import { type DesignColumn, valuesIn } from '../family/design.js';
import type { Form } from '../family/form.js';
import { sojournWhere } from '../family/regression.js';
import { type Derivatives, moved } from '../optimise/derivatives.js';
import type { Vector } from '../optimise/matrices.js';
import type { Cases } from '../table.js';
import type { Sink } from './terms.js';

/** None where the family or some evidence is of another kind. It gives none at a point where a term underflows. */
export function logTimeLikelihood(
  form: Form,
  observe: (sink: Sink) => void,
  backend: BackendChoice,
): ((point: Vector) => Derivatives | undefined) | undefined {
  const linear = linearFormOf(form);
  const gathered = linear && gather(observe);
  if (!linear || !gathered) return undefined;
  const { standard, columns, locations, origin, slots } = linear;
  const parts = gathered.lists.map((list) => rowsOf(list, columns, backend));
  // The kernel's densities are those of log X.
  const constant =
    gathered.logWidths -
    sum(parts.map(({ kind, weights, low }) => (kind === 'at' ? weightedTotal(weights, low) : 0)));
  const size = columns.length;
  return (point) => {
    const coefficients = Float64Array.from(origin);
    slots.forEach(({ place, sign }, i) => (coefficients[place] += sign * point[i]));
    const sums = logTimeSums(backend, { standard, locations, coefficients }, parts);
    if (!sums.every(Number.isFinite)) return undefined;
    const [score, bends] = [sums.subarray(1), sums.subarray(1 + size)];
    const bend = (j: number, k: number): number => bends[Math.max(j, k) * size + Math.min(j, k)];
    return {
      value: sums[0] + constant,
      slope: slots.map(({ place, sign }) => sign * score[place]),
      information: slots.map((a) => slots.map((b) => -a.sign * b.sign * bend(a.place, b.place))),
    };
  };
}

interface LinearForm {
  readonly standard: LogTime['standard'];
  /** Those of μ, and then those of log σ. Each set starts with the constant, which is undefined here. */
  readonly columns: readonly (DesignColumn | undefined)[];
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
  const at = (point: Vector, column?: DesignColumn): LogTime | undefined =>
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

/** Some terms of one kind, with room for more. Where they have one time, `low` and `high` are one column. */
interface List extends Omit<Rows, 'design'> {
  count: number;
  readonly spells: Int32Array;
}

/** A list is never copied to grow: another follows it, with twice the room up to this. */
const MOST_ROOM = 8192;

function listOf(kind: TermKind, room: number): List {
  const all = new Float64Array((kind === 'within' ? 3 : 2) * room);
  const [weights, low, high] = [
    all.subarray(0, room),
    all.subarray(room, 2 * room),
    all.subarray(all.length - room),
  ];
  return { kind, count: 0, spells: new Int32Array(room), weights, low, high };
}

/** None where some evidence is no box, or has no chance. `logWidths` is the weighted sum of theirs. */
function gather(observe: (sink: Sink) => void): { lists: List[]; logWidths: number } | undefined {
  const lists: List[] = [];
  const latest = Object.fromEntries(TERM_KINDS.map((kind) => [kind, listOf(kind, 0)]));
  let logWidths = 0;
  let isSound = true;
  observe({
    addPlain: (cases, reach) => lists.push(plainList(cases, reach)),
    add(spell, weight, evidence) {
      if (evidence.kind !== 'box' || !(evidence.high[0] > 0)) {
        isSound = false;
        return;
      }
      const low = evidence.low[0];
      const high = evidence.high[0];
      if (low <= 0 && high === Infinity) return;
      const kind = low === high ? 'at' : high === Infinity ? 'beyond' : low > 0 ? 'within' : 'below';
      let list = latest[kind];
      if (list.count === list.spells.length) {
        list = listOf(kind, Math.min(2 * list.count || 256, MOST_ROOM));
        latest[kind] = list;
        lists.push(list);
      }
      const n = list.count++;
      list.spells[n] = spell;
      list.weights[n] = weight;
      list.high[n] = high;
      if (kind !== 'below') list.low[n] = low;
      if (evidence.logWidth !== 0) logWidths += weight * evidence.logWidth;
    },
  });
  return isSound ? { lists, logWidths } : undefined;
}

function plainList({ table, spells, counts }: Cases, reach: Reach): List {
  const list = listOf(reach, spells.length);
  const [readings] = table.duration;
  let count = 0;
  for (let k = 0; k < spells.length; k++) {
    const spell = spells[k];
    if (readings[spell] === 0 && reach === 'beyond') continue;
    list.spells[count] = spell;
    list.weights[count] = counts[spell];
    list.low[count++] = readings[spell];
  }
  return { ...list, count };
}

/** It takes the logarithms of the list's times in place. */
function rowsOf(list: List, columns: LinearForm['columns'], backend: BackendChoice): Rows {
  const [weights, low, high] = [list.weights, list.low, list.high].map((column) =>
    column.subarray(0, list.count),
  );
  for (const times of list.kind === 'within' ? [low, high] : [low]) takeLogs(backend, times);
  const spells = list.spells.subarray(0, list.count);
  return {
    kind: list.kind,
    weights,
    low,
    high,
    design: columns.map((column) => column && valuesIn(column, spells)),
  };
}
