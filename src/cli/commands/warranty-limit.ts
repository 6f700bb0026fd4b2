// `warranty --budget`: the limit at which a warranty costs so much.
import { noticesOf } from '../../base/notice.js';
import { csvNumber } from '../../formats/csv.js';
import { readableJson } from '../../formats/json.js';
import { aligned, paragraphs } from '../../formats/text.js';
import { type MarkovRenewalChain, warrantyLimit, type WarrantyLimit } from '../../index.js';
import { timesInWords } from '../../report/question.js';
import {
  confidenceOf,
  factsText,
  inShapeOf,
  intervalName,
  intervalText,
  NOT_CONVERGED,
  withError,
} from '../answer.js';
import { chooseFormat, openOutput } from '../output.js';
import type { Session } from '../session.js';
import { readWarranty, type WarrantyFlags } from './warranty-question.js';

export async function writeLimit(
  path: string,
  given: WarrantyFlags,
  budget: number,
  session: Session,
): Promise<void> {
  const format = chooseFormat(given, ['text', 'csv', 'json'], 'one limit makes no figure');
  const output = await openOutput(given.output, [path], session, format);
  const { chain, corners, cover, terms, facts } = await readWarranty(path, given, session);
  const limitOf = (model: MarkovRenewalChain): WarrantyLimit =>
    warrantyLimit(model, { limits: cover.limits, ...terms, axis: given.axis, budget });
  const found = limitOf(chain);
  session.warn(...noticesOf(found.warnings), ...(found.converged ? [] : [NOT_CONVERGED]));
  // A nearby model may have no limit that meets the budget, so the interval comes only on request.
  const confidence =
    given.level === undefined
      ? undefined
      : confidenceOf(chain, (model) => [limitOf(model).value], given.level, session);

  const axis = given.axis ?? chain.axes[corners[0].indexOf(null)].name;
  const [shown, error] = withError(found.value, found.error);
  const limits = corners[0].map((limit, u) => (chain.axes[u].name === axis ? Number(shown) : limit));
  const all = [
    ['budget', String(budget)] as const,
    ['limits', timesInWords(chain, limits)] as const,
    ...facts.slice(1),
  ];
  if (format === 'json') {
    const interval = confidence && inShapeOf(found.value, confidence);
    return output.write([readableJson({ ...found, axis, interval, question: Object.fromEntries(all) })]);
  }
  if (format === 'csv') {
    const row = [found.value, found.error, ...(confidence ? [confidence.lower[0], confidence.upper[0]] : [])];
    return output.write([
      `${['value', 'error', 'lower', 'upper'].slice(0, row.length).join()}\n${row.map(csvNumber).join()}\n`,
    ]);
  }
  const rows = [[`limit on ${axis}`, shown, error]];
  if (confidence)
    rows.push([intervalName(confidence.level), `${intervalText(confidence, 0)}, from the fit`, '']);
  return output.write([paragraphs([aligned(rows, 3), factsText(all)])]);
}
