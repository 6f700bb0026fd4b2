// The fleet, and its claims by period.
import { clocksOf } from '../document/model-text.js';
import { key } from '../document/work.js';
import { countOf, formatNumber } from '../format.js';
import type { PageClaims, PageModel } from '../protocol.js';
import { type PageForm, row } from './form.js';
import { guessedCostsNote } from './guesses.js';
import { button, type Content, hint, picture, table, type Tag } from './nodes.js';
import { shownAs, step } from './outcome.js';

export function forecastPanel(form: PageForm, model: PageModel): Tag {
  const { read, forecast } = form.results.outcomes;
  const [clock] = clocksOf(model);
  const running = read?.latest?.running ?? 0;
  const controls = [
    running > 0 &&
      row(form.check(`The ${countOf(running, 'unit')} still running in the records`, key('running'))),
    row(form.text('New units today', key('units')), form.text('New in each later period', key('sales'))),
    row(form.text(`A period, in ${clock}`, key('period', clock)), form.text('Periods', key('periods'))),
    hint(
      'Claims count within the warranty’s limits, at its full costs: with no discount, and without the further terms.',
    ),
  ];
  const results = [
    guessedCostsNote(form, model),
    shownAs({ id: 'claims' }, forecast, (claims) => [
      picture(claims.picture, 'The forecast by period, and its running total'),
      hint('The fleet’s actual running total lies within the band, with a chance of 95%.'),
    ]),
    form.fold(
      'table',
      'The table by period',
      shownAs({ id: 'periods' }, { ...forecast, fault: undefined }, (claims) => periodTable(form, claims)),
    ),
  ];
  return step('forecast', 'Forecast', controls, results);
}

function periodTable({ app }: PageForm, { forecast, csv }: PageClaims): Content {
  const { times, axis, claims, value, total, lower, upper } = forecast;
  const hasCosts = total.some((cost, p) => cost !== claims.total[p]);
  const columns = [times, claims.value, ...(hasCosts ? [value] : []), total, lower, upper];
  const head = [`Up to ${axis}`, 'Claims', ...(hasCosts ? ['Cost'] : []), 'Running total', 'Lower', 'Upper'];
  return [
    table(
      'The forecast',
      head,
      times.map((_, p) => columns.map((column) => formatNumber(column[p], 4))),
    ),
    button('CSV', () => app.host.download('forecast.csv', 'text/csv', [csv]), {
      'aria-label': 'The forecast as CSV',
    }),
  ];
}
