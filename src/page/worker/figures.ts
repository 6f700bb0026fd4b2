// Reliability, availability and the paper's P, U and G, at the times of the question itself.
import {
  availability,
  expectedTransitions,
  failureProbability,
  MarkovRenewalChain,
  reliability,
  stateProbabilities,
} from '../../index.js';
import { startShares } from '../document/terms.js';
import type { Exploring, PageGrid, PageModel, PageQuantity, Tasks } from '../protocol.js';
import { figureOf } from './drawing.js';
import { failureOf } from './measures.js';
import { stoppedAt } from './model.js';
import { clocksOf, gridOf, type TimesSurface, TOLERANCE } from './times.js';

type TimedBackend = 'wasm' | 'ts';
type FigureOptions = { times: number[][]; initial?: string; tolerance: number; maxPoints: number };

/** As many as can be told apart by colour. */
const MAX_CURVES = 6;
/** The most parts that a continuous limit is cut into, by the number of clocks drawn. */
const PARTS = [250, 40];
/** The library goes further. This keeps a slip of the keyboard from filling a tab's memory. */
const MAX_POINTS = 600_000;

export const GRIDS: Record<PageQuantity, (question: Exploring, backend?: TimedBackend) => PageGrid> = {
  R(question, backend) {
    const { model, up } = failureOf(question.unit.model, question.up);
    return solved(model, question, backend, (chain, options) => reliability(chain, { ...options, up }));
  },

  A: (question, backend) =>
    solved(question.unit.model, question, backend, (chain, options) =>
      availability(chain, { ...options, up: question.up }),
    ),

  P(question, backend) {
    const { model } = question.unit;
    const targets = targetsOf(question).map((to) => [to, model.states.indexOf(to)] as const);
    return solved(model, question, backend, (chain, options) => stateProbabilities(chain, options), targets);
  },

  // The visits to a state are the transitions into it from any, and the start.
  U: (question, backend) =>
    byTarget(question, (to) => {
      const { model } = question.unit;
      const sources = model.states.map((_, i) => [to, i] as const);
      const grid = solved(
        model,
        question,
        backend,
        (chain, options) => expectedTransitions(chain, { ...options, to }),
        sources,
      );
      const summed = (key: 'values' | 'errors', start: number): Float64Array =>
        grid.layers[0][key].map((_, at) =>
          grid.layers.reduce((total, layer) => total + layer[key][at], start),
        );
      const start = startShares(question.unit).get(to) ?? 0;
      return { ...grid, layers: [{ to, values: summed('values', start), errors: summed('errors', 0) }] };
    }),

  G: (question, backend) =>
    byTarget(question, (to) => {
      const { model } = question.unit;
      const reached = (chain: MarkovRenewalChain, options: FigureOptions): TimesSurface =>
        failureProbability(chain, { ...options, up: model.states });
      return solved(stoppedAt(model, [to]), question, backend, reached, [[to, 0]]);
    }),
};

export const FIGURES: Pick<Tasks, PageQuantity> = {
  R: (question) => figureOf(GRIDS.R(question), 'reliability'),
  A: (question) => figureOf(GRIDS.A(question), 'availability'),
  P: (question) => figureOf(GRIDS.P(question), 'probability'),
  U: (question) => figureOf(GRIDS.U(question), 'visits'),
  G: (question) => figureOf(GRIDS.G(question), 'probability'),
};

function solved(
  model: PageModel,
  { unit, limits, drawn }: Exploring,
  backend: TimedBackend | undefined,
  find: (chain: MarkovRenewalChain, options: FigureOptions) => TimesSurface,
  targets?: readonly (readonly [string, number])[],
): PageGrid {
  const chain = new MarkovRenewalChain(model, { backend, covariates: unit.covariates });
  const clocks = clocksOf(chain, limits, drawn, PARTS);
  const times = clocks.all.map((clock) => [...clock.times]);
  const surface = find(chain, { times, initial: unit.initial, tolerance: TOLERANCE, maxPoints: MAX_POINTS });
  return gridOf(surface, clocks, unit, targets);
}

function targetsOf({ unit: { model }, limits, target }: Exploring): readonly string[] {
  const isCurve = limits.filter(Number.isFinite).length === 1;
  return isCurve && model.states.length <= MAX_CURVES ? model.states : [target];
}

function byTarget(question: Exploring, solve: (to: string) => PageGrid): PageGrid {
  const grids = targetsOf(question).map(solve);
  const converged = grids.every((grid) => grid.converged);
  return { ...grids[0], layers: grids.flatMap(({ layers }) => layers), converged };
}
