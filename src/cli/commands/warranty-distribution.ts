// `warranty --distribution`: the quantiles of a total as text, and its whole distribution as a table or a figure.
import { noticesOf } from '../../base/notice.js';
import { csvNumber } from '../../formats/csv.js';
import { withoutNoise } from '../../formats/table.js';
import { aligned, paragraphs, rounded, roundedUp } from '../../formats/text.js';
import { warrantyDistribution, type WarrantyDistribution } from '../../index.js';
import { plot } from '../../plot/index.js';
import { factsText, NOT_CONVERGED, withError } from '../answer.js';
import { chooseFormat, openOutput } from '../output.js';
import type { Session } from '../session.js';
import { readWarranty, type WarrantyFlags } from './warranty-question.js';

const ROWS_A_CHUNK = 4096;

export async function writeDistribution(path: string, given: WarrantyFlags, session: Session): Promise<void> {
  const format = chooseFormat(given, ['text', 'csv', 'json', 'svg']);
  const output = await openOutput(given.output, [path], session, format);
  const { chain, cover, terms, facts } = await readWarranty(path, given, session);
  const { units, probabilities, step } = given;
  const found = warrantyDistribution(chain, { ...cover, ...terms, units, probabilities, step });
  session.warn(...noticesOf(found.warnings), ...(found.converged ? [] : [NOT_CONVERGED]));
  const all = [['units', String(units ?? 1)] as const, ...facts];
  const name = given.cost ? 'cost' : 'number of claims';
  if (format === 'svg') return output.write([plot(found, { label: name })]);
  if (format === 'csv') return output.write(csvOf(found));
  if (format === 'json')
    return output.write([`${JSON.stringify({ ...found, question: Object.fromEntries(all) })}\n`]);
  return output.write([paragraphs([textOf(found, name), factsText(all)])]);
}

function textOf(
  { value, error, variance, probabilities, quantiles, quantileErrors }: WarrantyDistribution,
  name: string,
): string {
  return aligned(
    [
      [`expected ${name}`, ...withError(value, error)],
      ['standard deviation', rounded(Math.sqrt(variance)), ''],
      ...quantiles.map((total, n) => [
        `${rounded(100 * probabilities[n], 12)}% quantile`,
        rounded(total, 15),
        quantileErrors[n] > 0 ? `± ${roundedUp(quantileErrors[n], 2)}` : '',
      ]),
    ],
    3,
  );
}

/** A row for each total that can occur. */
function* csvOf({ step, mass }: WarrantyDistribution): Iterable<string> {
  let rows = ['total,probability,cumulative\n'];
  for (let k = 0, below = 0; k < mass.length; k++) {
    if (mass[k] === 0) continue;
    below = Math.min(below + mass[k], 1);
    rows.push(`${[withoutNoise(k * step), mass[k], below].map(csvNumber).join()}\n`);
    if (rows.length < ROWS_A_CHUNK) continue;
    yield rows.join('');
    rows = [];
  }
  yield rows.join('');
}
