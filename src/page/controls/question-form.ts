// The start, the target, the up states and the limits. The fields write straight into the question.
import { html } from '../dom.js';
import type { Question } from '../protocol.js';
import { checkField, named, numberField, row, selectField } from './fields.js';

export function questionForm(states: readonly string[], question: Question): HTMLElement[] {
  const clocks = [...question.limits.keys()];
  const limits = [...question.limits].map(([clock, limit], u) =>
    row(
      numberField(`${clock} up to`, `limits[${u}]`, limit, (value) => question.limits.set(clock, value)),
      numberField(`${clock} grid step`, `steps[${u}]`, question.steps.get(clock) ?? '', (value) =>
        question.steps.set(clock, value),
      ),
    ),
  );
  return [
    ...(states.length > 1 ? stateFields(states, question) : []),
    ...limits,
    ...(clocks.length > 2 ? planeFields(clocks, question) : []),
  ];
}

/** Shows, in the step fields that are left empty, the steps that were used. */
export function showSteps(form: HTMLElement, steps: readonly number[]): void {
  form.querySelectorAll<HTMLInputElement>('[data-place^="steps"]').forEach((input, u) => {
    input.placeholder = String(steps[u]);
  });
}

function stateFields(states: readonly string[], question: Question): HTMLElement[] {
  const checks = states.map((state) =>
    checkField(state, question.up.includes(state), (isUp) => {
      question.up = states.filter((other) => (other === state ? isUp : question.up.includes(other)));
    }),
  );
  return [
    row(
      selectField('Start in', 'from', named(states), question.from, (state) => (question.from = state)),
      selectField('Target state', 'to', named(states), question.to, (state) => (question.to = state)),
    ),
    html(
      'fieldset',
      { class: 'checks' },
      html('legend', {}, 'Up states, in which the unit works'),
      ...checks,
    ),
  ];
}

function planeFields(clocks: readonly string[], { drawn }: Question): HTMLElement[] {
  const fields = ['Draw across', 'Draw upwards'].map((label, side) =>
    selectField(label, `drawn[${side}]`, named(clocks), drawn[side], (clock) => {
      // To choose the other side's clock is to swap the two.
      if (drawn[1 - side] === clock) drawn[1 - side] = drawn[side];
      drawn[side] = clock;
      choosers.querySelectorAll('select').forEach((select, n) => (select.value = drawn[n]));
    }),
  );
  const choosers = row(...fields);
  return [choosers, html('p', { class: 'hint' }, 'The other clocks are held at their limits.')];
}
