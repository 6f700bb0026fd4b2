// Which states are up, and the numbers of reliability and availability at a time that the user types.
import { clocksOf } from '../document/model-text.js';
import { guessedStates, upStates } from '../document/terms.js';
import { key } from '../document/work.js';
import { asUnit, listOf, timeInWords } from '../format.js';
import type { Estimate, Model } from '../protocol.js';
import { type Form, row } from './form.js';
import { inLabels } from './labels.js';
import { button, type Content, facts, h, hint, type Tag, warning } from './nodes.js';
import { shownAs, step, withBound } from './outcome.js';

export function reliabilityPanel(form: Form, model: Model): Tag {
  const { outcomes, at, shown } = form.results;
  const clocks = clocksOf(model);
  const guessed = guessesOf(form, model);
  const boxes = model.states.map((state) =>
    form.check(state, key('up', state), { isGuess: guessed.includes(state) }),
  );
  const controls = [
    row(clocks.map((clock) => form.text(`At ${clock}`, key('at', clock)))),
    model.states.length > 1 &&
      h('fieldset', { class: 'checks' }, h('legend', {}, 'Up states, in which the unit works'), boxes),
    model.states.length > 1 &&
      upStates(shown, model).length === model.states.length &&
      hint('As no state is down, each transition is a failure.'),
  ];
  const time = at ? timeInWords(clocks, at) : '…';
  const number = (found: Estimate | string | undefined): Content =>
    typeof found === 'object' ? withBound(found) : found && inLabels(found);
  const byClock = (
    found: readonly Estimate[] | string | undefined,
    unit: (clock: string) => string,
  ): Content =>
    typeof found === 'object'
      ? found.map((estimate, u) => [u > 0 && ', ', withBound(estimate), unit(clocks[u])])
      : number(found);
  const results = shownAs({ id: 'measures' }, outcomes.measures, (found) =>
    facts([
      [`Reliability at ${time}`, number(found.reliability)],
      [`Availability at ${time}`, number(found.availability)],
      [
        'Availability in the long run',
        byClock(found.steady, (clock) => (clocks.length > 1 ? ` by ${clock}` : '')),
      ],
      ['Mean time to failure (MTTF)', byClock(found.mttf, (clock) => ` ${asUnit(clock)}`)],
      ['B10 life: 10% have failed', byClock(found.b10, (clock) => ` ${asUnit(clock)}`)],
    ]),
  );
  return step('reliability', 'Reliability', controls, [guessedStatesNote(form, model), results]);
}

export function guessesOf({ app, results }: Form, model: Model): string[] {
  return guessedStates(app.work.entries, model, results.survey !== undefined);
}

/** Goes with every result that rests on the up states, until the user has ticked them or agreed. */
export function guessedStatesNote(form: Form, model: Model): Content {
  const guessed = guessesOf(form, model);
  if (guessed.length === 0) return undefined;
  const up = upStates(form.results.shown, model);
  const parts = [true, false].flatMap((isUp) => {
    const states = guessed.filter((state) => up.includes(state) === isUp).map((state) => `“${state}”`);
    return states.length === 0
      ? []
      : `${listOf(states)} ${states.length === 1 ? 'is' : 'are'} ${isUp ? 'up' : 'down'}`;
  });
  const places = guessed.map((state) => key('up', state));
  return guessNote(form, `It is a guess that ${parts.join(', and that ')}.`, places);
}

/** A warning of guessed entries, with buttons to agree to them and to go to them. */
export function guessNote(form: Form, sentence: string, places: readonly string[]): Tag {
  const { app } = form;
  const agree = (): void => app.edit(Object.fromEntries(places.map((place) => [place, form.shown(place)])));
  return warning(
    sentence,
    ' ',
    button('That is right', agree),
    ' ',
    button('Change it', () => app.host.reveal(places[0])),
  );
}
