// The warnings that go with every result that rests on a guess, until the user has agreed to it or changed it.
import { clocksOf } from '../document/model-text.js';
import { costKey } from '../document/terms.js';
import { key, NO, YES } from '../document/work.js';
import { listOf } from '../format.js';
import type { PageModel } from '../protocol.js';
import type { PageForm } from './form.js';
import { eventOf, LABELS } from './labels.js';
import { button, type Content, type Tag, warning } from './nodes.js';

const TERMS = {
  limit: 'Limit',
  period: 'Period',
  discount: 'Discount',
  excluding: LABELS.excluding,
  seen: LABELS.limits,
  rounding: LABELS.rounding,
};

export function guessedStatesNote(form: PageForm): Content {
  const { states = [] } = form.results.guesses ?? {};
  const parts = [YES, NO].flatMap((tick) => {
    const own = states.filter((state) => form.shown(key('up', state)) === tick).map((state) => `“${state}”`);
    return own.length === 0
      ? []
      : `${listOf(own)} ${own.length === 1 ? 'is' : 'are'} ${tick === YES ? 'up' : 'down'}`;
  });
  const places = states.map((state) => key('up', state));
  return states.length > 0 && note(form, `It is a guess that ${parts.join(', and that ')}.`, places);
}

export function guessedCostsNote(form: PageForm, model: PageModel): Content {
  const { costs = [] } = form.results.guesses ?? {};
  const parts = ['1', '0'].flatMap((cost) => {
    const own = costs
      .filter((jump) => form.shown(costKey(jump)) === cost)
      .map((jump) => eventOf(jump, model));
    return own.length === 0 ? [] : `${cost} for ${listOf(own)}`;
  });
  return costs.length > 0 && note(form, `These costs are guesses: ${parts.join('; ')}.`, costs.map(costKey));
}

export function strandedNotes(form: PageForm, model: PageModel): Content {
  const [first] = clocksOf(model);
  return form.results.guesses?.stranded.map(({ kind, clock }) => {
    const sentence = `“${TERMS[kind]}” is not applied: it was given for ${clock}, and time is now in ${listOf(clocksOf(model))}.`;
    return note(form, sentence, [key(kind, first)]);
  });
}

/** With buttons to agree to what the controls with these keys show, and to go to them. */
function note(form: PageForm, sentence: string, places: readonly string[]): Tag {
  const { app } = form;
  const agree = (): void => app.edit(Object.fromEntries(places.map((place) => [place, form.shown(place)])));
  const change = (): void => app.host.reveal(places[0]);
  return warning(sentence, ' ', button('That is right', agree), ' ', button('Change it', change));
}
