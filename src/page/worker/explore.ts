import { MarkovRenewalChain } from '../../index.js';
import { EXPLORED, type Model, type Question, type Send } from '../protocol.js';
import { attempt } from './attempt.js';
import { momentsPart } from './moments.js';
import { FIGURES } from './sequences.js';
import { timeBackends } from './timing.js';

/** Sends what there is to know of the chain itself, the quick parts first. */
export function explore({ model, question }: { model: Model; question: Question<number> }, send: Send): void {
  const chain = new MarkovRenewalChain(model);
  send(momentsPart(chain, question));
  for (const quantity of EXPLORED) {
    send({ kind: 'figure', quantity, figure: attempt(() => FIGURES[quantity](chain, question)) });
  }
  send({ kind: 'timing', timing: attempt(() => timeBackends(model, question)) });
}
