// Jumps of zero time. Each point of a solve must be multiplied by (I − q(0))⁻¹, which is dense where q(0) is not. Its
// factors stay far sparser, and are kept as steps that each add a multiple of one state's value to another's.
import { MarkovRenewalError } from '../../base/errors.js';
import type { PackedRecords } from '../../kernels/workspace.js';
import { memoize } from '../engine/memo.js';
import type { SparseKernel } from './kernel.js';

/** A smaller pivot has lost digits to underflow. */
const SMALLEST_PIVOT = 1e-300;

/** What is left of a state's jumps, over its pivot, once the states before it are passed through. */
interface ReducedRow {
  /** Places in the order of elimination. */
  readonly targets: readonly number[];
  readonly shares: readonly number[];
  readonly moving: number;
}

/**
 * The steps of Gaussian elimination and back substitution. As in Grassmann, Taksar and Heyman (1985), a pivot is the sum
 * of the ways out of its state, not 1 less the way back, so nothing is subtracted.
 */
export function instantSteps(q: SparseKernel): PackedRecords {
  const jumps = Array.from({ length: q.rows }, () => new Map<number, number>());
  for (const { from, to, weight, table } of q.terms) {
    const mass = weight * q.tables[table].data[0];
    if (mass !== 0) jumps[from].set(to, (jumps[from].get(to) ?? 0) + mass);
  }
  const steps = { values: [] as number[], pairs: [] as number[] };
  const addStep = (target: number, source: number, factor: number): void => {
    if (factor === 0) return;
    steps.values.push(factor);
    steps.pairs.push(target, source);
  };
  if (jumps.every(({ size }) => size === 0)) return steps;

  // A search for the right grid solves many equations with the same transitions.
  const pattern = jumps.flatMap((row) => [row.size, ...row.keys()]);
  const order = memoize('order', pattern, q.rows, () => eliminationOrder(jumps));
  const reduced: ReducedRow[] = [];
  const row = new Float64Array(q.rows);
  const places = new Int32Array(q.rows);
  order.forEach((state, place) => (places[state] = place));
  order.forEach((state, place) => {
    let moving =
      q.instant?.moving[state] ?? [...jumps[state].values()].reduce((rest, mass) => rest - mass, 1);
    for (const [to, mass] of jumps[state]) row[places[to]] = mass;
    for (let earlier = 0; earlier < place; earlier++) {
      const mass = row[earlier];
      if (mass === 0) continue;
      addStep(state, order[earlier], mass);
      spread(row, mass, reduced[earlier]);
      moving += mass * reduced[earlier].moving;
    }
    const targets: number[] = [];
    for (let later = place + 1; later < q.rows; later++) if (row[later] !== 0) targets.push(later);
    const pivot = targets.reduce((total, later) => total + row[later], moving);
    if (!(pivot >= SMALLEST_PIVOT)) throw q.instant?.trapped(state) ?? singular(state);
    // The pivot is 1 less the way back, so this step divides by it.
    addStep(state, state, row[place] / pivot);
    reduced.push({ targets, shares: targets.map((later) => row[later] / pivot), moving: moving / pivot });
    row.fill(0);
  });
  for (let place = q.rows - 1; place >= 0; place--) {
    const { targets, shares } = reduced[place];
    targets.forEach((later, n) => addStep(order[place], order[later], shares[n]));
  }
  return steps;
}

function spread(row: Float64Array, mass: number, { targets, shares }: ReducedRow): void {
  for (let n = 0; n < targets.length; n++) row[targets[n]] += mass * shares[n];
}

/** The steps that multiply by the transposed matrix. */
export function reversed({ values, pairs }: PackedRecords): PackedRecords {
  return { values: [...values].reverse(), pairs: [...pairs].reverse() };
}

function singular(state: number): MarkovRenewalError {
  return new MarkovRenewalError(
    'SINGULAR',
    `I − q at the origin is singular in row ${state}, but must be invertible.`,
  );
}

/** Markowitz's order: next comes the state with the fewest pairs of a way in and a way out, as each pair may fill in. */
function eliminationOrder(jumps: readonly ReadonlyMap<number, number>[]): number[] {
  const size = jumps.length;
  const [targets, sources] = [0, 1].map(() => jumps.map(() => new StateSet(size)));
  jumps.forEach((row, from) => {
    for (const to of row.keys()) {
      if (to === from) continue;
      targets[from].add(to);
      sources[to].add(from);
    }
  });
  const pairs = Float64Array.from(jumps, (_, state) => targets[state].size * sources[state].size);
  return jumps.map(() => {
    let next = 0;
    for (let state = 1; state < size; state++) if (pairs[state] < pairs[next]) next = state;
    const [ways, back] = [targets[next].members(), sources[next].members()];
    for (const from of back) targets[from].bypass(next, targets[next], from);
    for (const to of ways) sources[to].bypass(next, sources[next], to);
    for (const state of [...ways, ...back]) pairs[state] = targets[state].size * sources[state].size;
    pairs[next] = Infinity;
    return next;
  });
}

/** A set of states, as bits: a graph that has filled in takes a union for each pair of neighbours. */
class StateSet {
  size = 0;
  private readonly bits: Int32Array;

  constructor(states: number) {
    this.bits = new Int32Array(Math.ceil(states / 32));
  }

  add(state: number): void {
    this.bits[state >> 5] |= 1 << (state & 31);
    this.size++;
  }

  /** Replaces the member `state` by all of `beyond`, except for this set's `owner`. */
  bypass(state: number, beyond: StateSet, owner: number): void {
    const { bits } = this;
    bits[state >> 5] &= ~(1 << (state & 31));
    this.size--;
    for (let word = 0; word < bits.length; word++) {
      let added = beyond.bits[word] & ~bits[word];
      if (word === owner >> 5) added &= ~(1 << (owner & 31));
      bits[word] |= added;
      for (; added !== 0; added &= added - 1) this.size++;
    }
  }

  members(): number[] {
    const states: number[] = [];
    this.bits.forEach((bits, word) => {
      for (; bits !== 0; bits &= bits - 1) states.push(32 * word + 31 - Math.clz32(bits & -bits));
    });
    return states;
  }
}
