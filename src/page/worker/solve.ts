import { MarkovRenewalChain } from 'markov-renewal';
import type { Model, Part, Question } from '../protocol.js';
import { attempt } from './attempt.js';
import { costFigure } from './cost.js';
import { discreteClocks, layGrid, steppedAxes } from './grid.js';
import { momentsPart } from './moments.js';
import { completeQuestion } from './question.js';
import { sequenceFigure } from './sequences.js';
import { timeBackends } from './timing.js';

/** Sends the parts of the answer, the quick ones first. */
export function solve(
  { model, wish }: { model: Model; wish: Partial<Question> },
  send: (part: Part) => void,
): void {
  const chain = new MarkovRenewalChain(model);
  const isDiscrete = discreteClocks(model, chain);
  const question = completeQuestion(model, chain, isDiscrete, wish);
  const axes = steppedAxes(chain, isDiscrete, question);
  send({ kind: 'question', question, steps: axes.map(({ step }) => step ?? 1) });

  const grid = layGrid(model, axes, question);
  const onGrid = new MarkovRenewalChain(grid.model);
  for (const quantity of ['P', 'U', 'G', 'R'] as const) {
    send({
      kind: 'figure',
      quantity,
      figure: attempt(() => sequenceFigure(quantity, onGrid, grid, question)),
    });
  }
  send(momentsPart(chain, question));
  const figure = attempt(() => costFigure(model, chain, isDiscrete, question));
  send({ kind: 'figure', quantity: 'cost', figure });
  send({ kind: 'timing', timing: attempt(() => timeBackends(grid, question)) });
}
