// The values of a model's covariates, at which every result is found.
import type { Covariate } from '../../sojourn/covariates.js';
import { key } from '../document/work.js';
import { formatNumber } from '../format.js';
import { type PageForm, named, row } from './form.js';
import { h, hint, type Tag } from './nodes.js';

export function conditionsPanel(form: PageForm, covariates: readonly Covariate[]): Tag | undefined {
  if (covariates.length === 0) return undefined;
  const fields = covariates.map(({ name, effect, levels, range }) => {
    const place = key('covariate', name);
    if (levels) return form.select(name, place, [['', 'choose'], ...named(levels)]);
    const placeholder = range && `seen: ${range.map((value) => formatNumber(value)).join(' to ')}`;
    return form.text(effect === 'arrhenius' ? `${name}, in °C` : name, place, { placeholder });
  });
  return h(
    'section',
    { id: 'conditions', class: 'panel whole step' },
    h('h2', {}, 'Conditions of use'),
    hint(
      'The cost and the reliability are those of a new unit at these values. Units of the records keep their own.',
    ),
    h('div', { class: 'options' }, row(fields)),
  );
}
