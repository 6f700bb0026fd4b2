// Models made from something else: from some axes of a chain, or from a kernel.
import { pointAt } from '../../base/box.js';
import { show, unexpected } from '../../base/errors.js';
import { pick, sum } from '../../math/lists.js';
import { checkFinite } from '../../algebra/operands.js';
import { checkSquare, type MatrixSequence, showPlace } from '../../algebra/sequence.js';
import type { Covariate } from '../../sojourn/covariates.js';
import type { SojournModel } from '../../sojourn/model.js';
import { marginalSojourn } from '../../sojourn/parse.js';
import { checkTotal } from './fields.js';
import { type CheckedModel, parseAxes, parseStates } from './model.js';
import { isUsageFamily, OwnLaw } from './sojourns.js';
import type { Transition } from './transitions.js';

export function marginalModel(model: CheckedModel, axes: readonly number[]): CheckedModel {
  const known = new Map<SojournModel | OwnLaw, SojournModel | OwnLaw>();
  // On the age of the family usage-rate the rate has no bearing. Elsewhere a unit that keeps it needs the whole family.
  const needsRate = model.transitions.some((transition) => {
    const sojourn = 'sojourn' in transition && transition.sojourn;
    if (!sojourn || sojourn instanceof OwnLaw || !isUsageFamily(sojourn)) return false;
    return axes.length === 1 && (axes[0] === 1 || sojourn.family !== 'usage-rate');
  });
  const keepsWhole = needsRate && (model.usageRate === 'per-unit' || model.repair === 'minimal');
  const project = (joint: SojournModel | OwnLaw): SojournModel | OwnLaw => {
    if (joint instanceof OwnLaw) return new OwnLaw(joint.law.marginal(axes));
    if (model.axes.length === 1) return joint;
    return keepsWhole || joint.covariates ? wrappedMarginal(joint, axes) : marginalSojourn(joint, axes);
  };
  const transitions = model.transitions.map((transition) => {
    // A race has one clock, which is its own marginal.
    if (!('sojourn' in transition)) return transition;
    const joint = transition.sojourn;
    const sojourn = known.get(joint) ?? project(joint);
    known.set(joint, sojourn);
    return { ...transition, sojourn };
  });
  // What a fit wrote is about clocks and parameters that the marginal may not have.
  return { ...model, axes: pick(model.axes, axes), transitions, observed: undefined, uncertainty: undefined };
}

/** The marginal with the whole sojourn inside it, and its cure share and covariates outside. */
function wrappedMarginal(
  { covariates, cure, ...sojourn }: SojournModel,
  axes: readonly number[],
): SojournModel {
  const within = (also: NonNullable<Covariate['also']>): Covariate['also'] =>
    Object.fromEntries(
      Object.entries(also).map(([name, list]) => [name === 'cure' ? name : `sojourn.${name}`, list]),
    );
  return {
    family: 'marginal',
    sojourn,
    axes,
    cure,
    covariates: covariates?.map((each) => ({ ...each, also: each.also && within(each.also) })),
  };
}

/** The model with a table for each entry of `kernel` that is not zero throughout. */
export function kernelModel(kernel: MatrixSequence, given: Record<string, unknown>): CheckedModel {
  checkSquare(kernel, 'kernel');
  checkFinite(kernel, 'kernel');
  const { data, horizon, rows } = kernel;
  const negative = data.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw unexpected(`kernel ${showPlace(kernel, negative)}`, data[negative], '0 or more', 'INVALID_MODEL');
  }
  const numbered = (count: number, prefix: string): string[] =>
    Array.from({ length: count }, (_, n) => `${prefix}${n + 1}`);
  const states = parseStates(given.states ?? kernel.rowNames ?? numbered(rows, ''));
  const axes = parseAxes(given.axes ?? kernel.axes ?? numbered(horizon.length, 't'));
  checkCount(states, rows, 'states', 'row of the kernel');
  checkCount(axes, horizon.length, 'axes', 'axis of the kernel');

  const transitions = states.flatMap((from, i) => {
    const row = states.flatMap((to, j): (Transition<SojournModel> & { probability: number })[] => {
      const points: number[][] = [];
      const masses: number[] = [];
      for (let point = 0, at = i * rows + j; at < data.length; point++, at += rows * rows) {
        if (data[at] === 0) continue;
        points.push(pointAt(point, horizon).map((k, u) => k * (axes[u].step ?? 1)));
        masses.push(data[at]);
      }
      return points.length === 0
        ? []
        : [{ from, to, probability: sum(masses), sojourn: table(points, masses) }];
    });
    if (row.length === 0) return row;
    const subject = `Up to its horizon ${show(horizon)}, the kernel's terms from state ${show(from)}`;
    const total = checkTotal(
      row.map(({ probability }) => probability),
      subject,
    );
    return row.map((transition) => ({ ...transition, probability: transition.probability / total }));
  });
  return { states, axes, initial: given.initial as CheckedModel['initial'], transitions };
}

function checkCount(names: readonly unknown[], count: number, place: string, each: string): void {
  if (names.length === count) return;
  throw unexpected(
    `The length of ${place}`,
    names.length,
    `${count}, one for each ${each}`,
    'SHAPE_MISMATCH',
  );
}

/** The table with these masses, scaled to sum to 1. */
export function table(at: number[][], masses: readonly number[]): SojournModel {
  const total = sum(masses);
  return { family: 'table', at, probabilities: masses.map((mass) => mass / total) };
}
