import { type MarkovRenewalChain, type PassageMoments, timeToFailure } from '../../index.js';
import type { MomentRow, Part, Question } from '../protocol.js';
import { attempt } from './attempt.js';

/** Each first passage is a linear system of its own. */
const MAX_STATES = 12;

export function momentsPart(chain: MarkovRenewalChain, { from, to, up }: Question<number>): Part {
  const isCut = chain.states.length > MAX_STATES;
  const states = isCut ? [...new Set([from, to])] : chain.states;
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
  const failure =
    up.length < chain.states.length
      ? [row(`From ${from} to failure`, () => timeToFailure(chain, { up, initial: from }))]
      : [];
  return {
    kind: 'moments',
    rows: [...stays, ...passages, ...failure],
    note: isCut
      ? `With more than ${MAX_STATES} states, only the start and the target are listed.`
      : undefined,
  };
}
