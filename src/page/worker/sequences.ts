// P, U, G and reliability from one starting state, at the times of the question itself.
import {
  expectedTransitions,
  failureProbability,
  MarkovRenewalChain,
  reliability,
  stateProbabilities,
} from '../../index.js';
import type { EXPLORED, Figure, Question } from '../protocol.js';
import { clocksOf, figureOf, type Surface, TOLERANCE } from './times.js';

type Backend = 'wasm' | 'ts';
type Draw = (chain: MarkovRenewalChain, question: Question<number>, backend?: Backend) => Figure;
type Options = { times: number[][]; initial: string; tolerance: number; maxPoints: number };

/** As many as can be told apart by colour. */
const MAX_CURVES = 8;
/** The most parts that a continuous limit is cut into, by the number of clocks drawn. */
const PARTS = [250, 40];
/** The library goes further. This keeps a slip of the keyboard from filling a tab's memory. */
const MAX_POINTS = 600_000;

export const FIGURES: Record<(typeof EXPLORED)[number], Draw> = {
  P: (chain, question) =>
    drawn(
      chain,
      question,
      (options) => stateProbabilities(chain, options),
      targetsOf(chain, question).map((to) => [to, chain.states.indexOf(to)]),
    ),

  // The visits to a state are the jumps into it from any, and the start.
  U: (chain, question) =>
    byTarget(chain, question, (to) => {
      const sources = chain.states.map((_, i): [string, number] => [to, i]);
      const figure = drawn(
        chain,
        question,
        (options) => expectedTransitions(chain, { ...options, to }),
        sources,
      );
      const summed = (key: 'values' | 'errors', start: number): Float64Array =>
        figure.layers[0][key].map((_, at) =>
          figure.layers.reduce((total, layer) => total + layer[key][at], start),
        );
      return {
        ...figure,
        layers: [{ to, values: summed('values', Number(to === question.from)), errors: summed('errors', 0) }],
      };
    }),

  G: (chain, question, backend) => {
    const { copy, start } = withOwnStart(chain, question.from, backend);
    return byTarget(chain, question, (to) => {
      const up = copy.states.filter((state) => state !== to);
      return drawn(
        chain,
        question,
        (options) => failureProbability(copy, { ...options, up, initial: start }),
        [[to, 0]],
      );
    });
  },

  // Where no state is down, as in a fit of plain lives, each jump is a failure.
  R: (chain, question, backend) => {
    const { from, up } = question;
    if (up.length < chain.states.length)
      return drawn(chain, question, (options) => reliability(chain, { ...options, up }));
    const { copy, start } = withOwnStart(chain, from, backend);
    return drawn(chain, question, (options) =>
      reliability(copy, { ...options, up: [start], initial: start }),
    );
  },
};

function drawn(
  chain: MarkovRenewalChain,
  question: Question<number>,
  find: (options: Options) => Surface,
  targets?: [string, number][],
): Figure {
  const clocks = clocksOf(chain, question, PARTS);
  const times = clocks.map((clock) => [...clock.times]);
  return figureOf(
    find({ times, initial: question.from, tolerance: TOLERANCE, maxPoints: MAX_POINTS }),
    clocks,
    question,
    targets,
  );
}

function targetsOf({ states }: MarkovRenewalChain, { limits, to }: Question<number>): readonly string[] {
  const isCurve = [...limits.values()].filter(Number.isFinite).length === 1;
  return isCurve && states.length <= MAX_CURVES ? states : [to];
}

function byTarget(
  chain: MarkovRenewalChain,
  question: Question<number>,
  draw: (to: string) => Figure,
): Figure {
  const figures = targetsOf(chain, question).map(draw);
  return {
    ...figures[0],
    layers: figures.flatMap(({ layers }) => layers),
    note: figures.find(({ note }) => note)?.note,
  };
}

/** The chain with a twin of `from` that is never entered: a start in the twin makes a return to `from` a first passage. */
function withOwnStart(
  chain: MarkovRenewalChain,
  from: string,
  backend?: Backend,
): { copy: MarkovRenewalChain; start: string } {
  const { states, axes, transitions } = chain.toJSON();
  let start = `${from}′`;
  while (states.includes(start)) start += '′';
  const twins = transitions.filter((jump) => jump.from === from).map((jump) => ({ ...jump, from: start }));
  return {
    copy: new MarkovRenewalChain(
      { states: [...states, start], axes, transitions: [...transitions, ...twins] },
      { backend },
    ),
    start,
  };
}
