// A model as the library takes it, and the changes to it that some questions need.
import { chainParts, covariatesOf } from '../../chain/chain.js';
import { fingerprintOf } from '../../fit/uncertainty/saved.js';
import { MarkovRenewalChain } from '../../index.js';
import { exampleValues } from '../../sojourn/covariates.js';
import { roundUp } from '../format.js';
import type { PageDescription, PageModel } from '../protocol.js';
import { attempt } from './attempt.js';

/** About the most steps in a default limit, by the number of clocks. */
const MOST_STEPS = [2000, 200, 30];

export function describe({ value }: { value: unknown }): PageDescription {
  const plain = new MarkovRenewalChain(value as PageModel);
  const [model, all] = [plain.toJSON(), covariatesOf(plain)];
  const chain = all.length > 0 ? new MarkovRenewalChain(model, { covariates: exampleValues(all) }) : plain;
  const isDiscrete = discreteClocks(chain);
  return {
    model,
    isDiscrete,
    spans: isDiscrete.map((flag, u) => spanOf(chain, u, flag)),
    repair: chainParts(chain).repair,
    covariates: [...new Map(all.map((covariate) => [covariate.name, covariate])).values()],
  };
}

export function discreteClocks(chain: MarkovRenewalChain): boolean[] {
  return chainParts(chain).continuous.map((isContinuous) => !isContinuous);
}

/**
 * The model in which a transition into one of `targets` leads to a twin of it that is never left. With the model's own
 * states up, the time to failure is then that of the first such transition, even from a start in a target.
 */
export function stoppedAt(model: PageModel, targets: readonly string[]): PageModel {
  let mark = '′';
  while (model.states.some((state) => state.endsWith(mark))) mark += '′';
  return {
    ...model,
    states: [...model.states, ...targets.map((state) => state + mark)],
    transitions: model.transitions.map((jump) =>
      targets.includes(jump.to) ? { ...jump, to: jump.to + mark } : jump,
    ),
    repair: undefined,
    uncertainty: undefined,
  };
}

/** A model of failure modes in which a new unit takes the place of a failed one at once. */
export function withReplacement(model: PageModel): PageModel {
  const [{ from: working }] = model.transitions;
  const sojourn = { family: 'table', at: [model.axes.map(() => 0)], probabilities: [1] } as const;
  const modes = model.states.filter((state) => state !== working);
  const transitions = [
    ...model.transitions,
    ...modes.map((from) => ({ from, to: working, probability: 1, sojourn })),
  ];
  // What was fitted is as it was, so its uncertainty still holds.
  const saved = model.uncertainty as { readonly fingerprint?: string } | undefined;
  const isFitted = saved?.fingerprint === fingerprintOf(model.transitions);
  const uncertainty = isFitted ? { ...saved, fingerprint: fingerprintOf(transitions) } : model.uncertainty;
  return { ...model, transitions, uncertainty };
}

/** Failure modes that race, as the failures of one state. */
export function withModesMerged(model: PageModel): PageModel {
  const [{ from }] = model.transitions;
  const transitions = model.transitions.map((jump) => ({ ...jump, to: from }));
  return { ...model, states: [from], initial: undefined, transitions };
}

/** Time for a few of the longest stays, unless that takes too many of the clock's own steps. */
function spanOf(chain: MarkovRenewalChain, u: number, isDiscrete: boolean): number {
  const powers = chain.axes.map((_, v) => Number(u === v));
  const means = attempt(() => chain.states.map((state) => chain.sojournRawMoment(state, powers)));
  const longest = typeof means === 'string' ? 0 : Math.max(0, ...means.filter(Number.isFinite));
  const span = roundUp(2.5 * longest || 1);
  return isDiscrete ? Math.min(Math.max(span, 5), roundUp(MOST_STEPS[chain.axes.length - 1] ?? 5)) : span;
}
