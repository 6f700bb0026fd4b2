// The numbers of reliability: at one time, in the long run, and the moments of stays and passages.
import { noticesOf } from '../../base/notice.js';
import {
  availability,
  failureQuantile,
  MarkovRenewalChain,
  type PassageMoments,
  reliability,
  steadyStateAvailability,
  timeToFailure,
} from '../../index.js';
import { likeliestStart } from '../document/terms.js';
import type { PageEstimate, Input, PageMeasures, PageModel, MomentRow } from '../protocol.js';
import { attempt } from './attempt.js';
import { stoppedAt } from './model.js';
import { TOLERANCE } from './times.js';

/** Each first passage is a linear system of its own. */
const MAX_STATES = 12;

/** What the library must be asked for the time to failure. Where no state is down, each transition is a failure. */
export function failureOf(
  model: PageModel,
  up: readonly string[],
): { model: PageModel; up?: readonly string[] } {
  if (model.states.length === 1) return { model };
  return { model: up.length < model.states.length ? model : stoppedAt(model, up), up };
}

export function measures({ unit: { model, initial, covariates }, up, at }: Input<'measures'>): PageMeasures {
  const failure = failureOf(model, up);
  const chain = new MarkovRenewalChain(failure.model, { covariates });
  const [start, tolerance] = [{ up: failure.up, initial }, TOLERANCE / 10];
  const byClock = (find: (axis: number) => PageEstimate): PageEstimate[] | string =>
    attempt(() => at.map((_, axis) => find(axis)));
  // A unit that never works again has an availability that is its reliability.
  const isRepaired = model.transitions.some(({ from, to }) => !up.includes(from) && up.includes(to));
  return {
    notices: noticesOf(chain.warnings),
    reliability: attempt(() => reliability(chain, { ...start, at, tolerance })),
    mttf: attempt(() => timeToFailure(chain, start).mean.map((value) => ({ value, error: 0 }))),
    b10: byClock((axis) => failureQuantile(chain, { ...start, probability: 0.1, axis })),
    ...(isRepaired && {
      availability: attempt(() => availability(chain, { up, initial, at, tolerance })),
      steady: byClock((axis) => ({ value: steadyStateAvailability(chain, { up, initial, axis }), error: 0 })),
    }),
  };
}

export function moments({ unit, target, up }: Input<'moments'>): MomentRow[] {
  const chain = new MarkovRenewalChain(unit.model, { covariates: unit.covariates });
  const from = likeliestStart(unit);
  const states = chain.states.length > MAX_STATES ? [...new Set([from, target])] : chain.states;
  const row = (label: string, find: () => PassageMoments): MomentRow => ({ label, moments: attempt(find) });
  const moves = chain.transitionMatrix();
  const isLeft = (state: string): boolean => moves[chain.states.indexOf(state)].some((p) => p > 0);

  const stays = states.map((state) =>
    row(`Stay in ${state}`, () => ({ probability: Number(isLeft(state)), ...chain.sojournMoments(state) })),
  );
  const passages = states.map((state) =>
    row(state === from ? `Return to ${from}` : `From ${from} to ${state}`, () =>
      chain.passageMoments(from, state),
    ),
  );
  if (up.length === chain.states.length) return [...stays, ...passages];
  return [
    ...stays,
    ...passages,
    row(`From ${from} to failure`, () => timeToFailure(chain, { up, initial: from })),
  ];
}
