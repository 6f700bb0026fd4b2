import { MarkovRenewalChain } from '../../index.js';
import type { Model, Question, RecordsInput, Send } from '../protocol.js';
import { attempt } from './attempt.js';
import { claimsOf, costFigure, priceOf, withInterval } from './cost.js';
import { completeQuestion } from './question.js';
import { discreteClocks } from './times.js';

/** Sends the parts of the answer, the quick ones first. */
export function solve(
  { model, wish, records }: { model: Model; wish: Partial<Question>; records?: RecordsInput },
  send: Send,
): void {
  const chain = new MarkovRenewalChain(model);
  const isDiscrete = discreteClocks(chain);
  const question = completeQuestion(model, chain, isDiscrete, wish, records !== undefined);
  send({ kind: 'question', question });

  const price = attempt(() => priceOf(model, chain, question));
  send({ kind: 'price', price });
  if (typeof price !== 'string') send({ kind: 'price', price: withInterval(price, model, question) });
  send({ kind: 'figure', quantity: 'cost', figure: attempt(() => costFigure(model, chain, question)) });
  send({ kind: 'claims', claims: attempt(() => claimsOf(model, question, records)) });
}
