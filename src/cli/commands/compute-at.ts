// `compute --at`, and the quantities that need no time: one answer, with its error and its interval.
import { unexpected } from '../../base/errors.js';
import { noticesOf } from '../../base/notice.js';
import { csvNumber, csvText } from '../../formats/csv.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs, rounded } from '../../formats/text.js';
import type { MarkovRenewalChain } from '../../index.js';
import { jumpsOf } from '../../report/jumps.js';
import * as question from '../../report/question.js';
import {
  type Confidence,
  confidenceOf,
  factsText,
  inShapeOf,
  intervalName,
  intervalText,
  NOT_CONVERGED,
  withError,
} from '../answer.js';
import { byNameIfNamed, inClockOrder } from '../per-clock.js';
import { type ComputeJob, requestOf } from './compute-request.js';
import type { QuantityAnswer, Figures, QuantityRequest } from './quantities.js';

export const ANSWER_FORMATS = ['text', 'csv', 'json'] as const;

/** One figure of an answer. `n` is its place among all of them, in C order. */
interface AnswerLine {
  readonly labels: readonly string[];
  readonly n: number;
}

const flat = (figures: Figures): number[] => [figures].flat(2);

export function answerAt(job: ComputeJob, format: (typeof ANSWER_FORMATS)[number]): string {
  const { name, quantity, chain, given, session } = job;
  const { tolerance, maxPoints } = given;
  const time = given.at && readAt(job, given.at);
  const precision = {
    ...(tolerance !== undefined && { tolerance }),
    ...(maxPoints !== undefined && { maxPoints }),
  };
  const request = requestOf(job, { ...time?.option, ...precision });
  const solve = (model: MarkovRenewalChain): QuantityAnswer =>
    quantity.at?.(model, request) as QuantityAnswer;
  const answer = solve(chain);
  session.warn(...noticesOf(answer.warnings));
  if (answer.converged === false) session.warn(NOT_CONVERGED);
  const confidence = confidenceOf(chain, (model) => flat(solve(model).value), given.level, session);
  const facts = [...(time?.facts ?? []), ...factsOf(job, request)];
  if (format === 'json') {
    const interval = confidence && inShapeOf(answer.value, confidence);
    return readableJson({ ...answer, interval, question: Object.fromEntries(facts) });
  }
  const { headings, entries } = entriesOf(job, answer.value);
  if (format === 'csv') return csv(headings, entries, answer, confidence);
  return paragraphs([text(name.replaceAll('-', ' '), entries, answer, confidence), factsText(facts)]);
}

function readAt(
  { quantity, chain, given }: ComputeJob,
  at: NonNullable<ComputeJob['given']['at']>,
): { option: object; facts: question.Fact[] } {
  if (!quantity.isOnOneClock) {
    const times = inClockOrder(at, chain.axes, null);
    return {
      option: { at: byNameIfNamed(at, times, chain) },
      facts: [['at', question.timesInWords(chain, times)]],
    };
  }
  const [[time, ...more], [axis = given.axis] = []] = [at.values, at.names];
  if (more.length > 0 || (given.axis ?? axis) !== axis)
    throw unexpected('--at', at.values.join(), 'one time, on the clock that it or --axis names');
  return { option: { at: time, axis }, facts: [['up to', String(time ?? 'no end')]] };
}

function factsOf({ quantity, chain, given }: ComputeJob, request: QuantityRequest): question.Fact[] {
  const { takes } = quantity;
  const clock = request.axis ?? (takes.includes('axis') ? chain.axes[0].name : undefined);
  const stated = { probability: given.probability, clock, up: given.up?.join(', ') };
  return [
    ...Object.entries(stated).flatMap(([key, value]): question.Fact[] =>
      value === undefined ? [] : [[key, String(value)]],
    ),
    ...(takes.includes('up') && !given.up ? [['failure', 'the first jump'] as const] : []),
    ...(takes.includes('cost') ? question.costFacts(chain, request.costs) : []),
    ...question.discountFacts(chain, request.discount),
    ...question.startFacts(chain, request),
  ];
}

/** A lone figure, one for each state, or one for each jump that the model has. */
function entriesOf(
  { chain, given }: ComputeJob,
  value: Figures,
): { headings: string[]; entries: AnswerLine[] } {
  if (typeof value === 'number') return { headings: [], entries: [{ labels: [], n: 0 }] };
  if (typeof value[0] === 'number')
    return { headings: ['state'], entries: chain.states.map((state, n) => ({ labels: [state], n })) };
  const [rows, cols] = [given.from, given.to].map((state) => (state === undefined ? chain.states : [state]));
  const pairs = given.from && given.to ? [{ from: given.from, to: given.to }] : jumpsOf(chain.toJSON());
  const entries = pairs
    .filter(({ from, to }) => rows.includes(from) && cols.includes(to))
    .map(({ from, to }) => ({ labels: [from, to], n: rows.indexOf(from) * cols.length + cols.indexOf(to) }));
  return { headings: ['from', 'to'], entries };
}

function text(
  name: string,
  entries: readonly AnswerLine[],
  answer: QuantityAnswer,
  confidence?: Confidence,
): string {
  const [values, errors] = [flat(answer.value), answer.error === undefined ? undefined : flat(answer.error)];
  const rows = entries.map(({ labels, n }) => [
    labels.join(' to ') || name,
    ...(errors ? withError(values[n], errors[n]) : [rounded(values[n], 7), '']),
    confidence ? `${intervalName(confidence.level)} ${intervalText(confidence, n)}` : '',
  ]);
  if (answer.variance !== undefined) rows.push(['variance', rounded(answer.variance, 7), '', '']);
  return rows.length > 0 ? aligned(rows, 4) : 'The model has no such transition.';
}

function csv(
  headings: readonly string[],
  entries: readonly AnswerLine[],
  answer: QuantityAnswer,
  confidence?: Confidence,
): string {
  const { value, error, variance } = answer;
  const columns = Object.entries({
    value,
    error,
    variance,
    lower: confidence?.lower,
    upper: confidence?.upper,
  }).flatMap(([heading, figures]) => (figures === undefined ? [] : [{ heading, data: flat(figures) }]));
  const rows = entries.map(({ labels, n }) => [
    ...labels.map(csvText),
    ...columns.map(({ data }) => csvNumber(data[n])),
  ]);
  return `${[[...headings, ...columns.map(({ heading }) => heading)], ...rows].join('\n')}\n`;
}
