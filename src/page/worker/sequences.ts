// P, U, G and reliability, from one starting state.
import { type MarkovRenewalChain, type MatrixSequence, reliability } from 'markov-renewal';
import type { Figure, Question } from '../protocol.js';
import { coarseGridNote, type Grid, plane, splitClocks } from './grid.js';

type Compute = (chain: MarkovRenewalChain, horizon: number[], question: Question<number>) => MatrixSequence;

/** As many as can be told apart by colour. */
const MAX_CURVES = 8;

export const SEQUENCES = {
  P: (chain, horizon, { from }) => chain.transitionFunction(horizon, { from }),
  U: (chain, horizon, { from }) => chain.renewalFunction(horizon, { from }),
  G: (chain, horizon, { from, to }) =>
    chain.firstPassageCdf(horizon, showsEveryState(chain) ? { from } : { from, to }),
  // Where no state is down, as in a fit of plain lives, each jump is a failure.
  R: (chain, horizon, { from, up }) =>
    up.length === chain.states.length
      ? chain.sojournSurvival(horizon, { from, tail: 'any' })
      : reliability(chain, { up, horizon, initial: from }),
} satisfies Record<string, Compute>;

export function sequenceFigure(
  quantity: keyof typeof SEQUENCES,
  chain: MarkovRenewalChain,
  { horizon, clocks }: Grid,
  question: Question<number>,
): Figure {
  const sequence = SEQUENCES[quantity](chain, horizon, question);
  const targets = showsEveryState(chain) ? chain.states : [question.to];
  const layers = (quantity === 'R' ? [undefined] : targets).map((to) => ({
    to,
    values: plane(sequence, clocks, question.drawn, to === undefined ? 0 : sequence.colNames?.indexOf(to)),
  }));
  return { from: question.from, ...splitClocks(clocks, question.drawn), layers, note: coarseGridNote(chain) };
}

function showsEveryState({ axes, states }: MarkovRenewalChain): boolean {
  return axes.length === 1 && states.length <= MAX_CURVES;
}
