// Which states are up, and the numbers of reliability and availability at a time that the user types.
import { clocksOf } from '../document/model-text.js';
import { upStates } from '../document/terms.js';
import { key } from '../document/work.js';
import { asUnit, timeInWords } from '../format.js';
import type { PageEstimate, PageModel } from '../protocol.js';
import { type PageForm, row } from './form.js';
import { guessedStatesNote } from './guesses.js';
import { inLabels } from './labels.js';
import { type Content, facts, h, hint, type Tag } from './nodes.js';
import { shownAs, step, withBound } from './outcome.js';

export function reliabilityPanel(form: PageForm, model: PageModel): Tag {
  const { outcomes, at, shown, guesses } = form.results;
  const clocks = clocksOf(model);
  const guessed = guesses?.states ?? [];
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
  const number = (found: PageEstimate | string | undefined): Content =>
    typeof found === 'object' ? withBound(found) : found && inLabels(found);
  const byClock = (
    found: readonly PageEstimate[] | string | undefined,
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
  return step('reliability', 'Reliability', controls, [guessedStatesNote(form), results]);
}
