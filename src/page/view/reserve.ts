// The distribution of the total cost of a batch of units, from which a reserve or a stock of spares is read.
import { key, option } from '../document/work.js';
import { formatNumber } from '../format.js';
import { type PageContract, isCount, type Reserve } from '../protocol.js';
import { type PageForm, row } from './form.js';
import { inLabels, LABELS } from './labels.js';
import { type Content, h, hint, picture, table, type Tag, warning } from './nodes.js';
import { shownAs, withBound } from './outcome.js';

export function reserveFold(form: PageForm): Tag {
  const { outcomes, contract } = form.results;
  return form.fold('reserve', 'A reserve, or a stock of spares: the distribution of the total', [
    row(
      form.text('For so many new units', key('batch')),
      form.text(LABELS.step, option('step'), { placeholder: 'automatic' }),
    ),
    shownAs({ id: 'reserve' }, outcomes.reserve, (found) => report(found, contract)),
  ]);
}

function report({ mean, quantiles, notices, picture: figure }: Reserve, contract?: PageContract): Content {
  const head = ['Enough with a chance of', contract && isCount(contract) ? 'Claims' : 'Total cost'];
  const rows = quantiles.map((point) => [
    `${formatNumber(100 * point.probability)}%`,
    h('td', {}, withBound(point)),
  ]);
  return [
    table('The quantiles of the total', head, [...rows, ['The mean', formatNumber(mean)]]),
    contract?.discount !== 0 && hint('These are not discounted.'),
    notices.map((notice) => warning(inLabels(notice))),
    picture(figure, 'The distribution of the total'),
  ];
}
