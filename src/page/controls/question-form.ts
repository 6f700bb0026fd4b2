// The warranty's terms, the fleet, and what to explore. The fields write straight into the question.
import { jumpKey, jumpsOf } from '../../report/jumps.js';
import { html } from '../dom.js';
import { MIXED, type Model, type Question, startsMixed } from '../protocol.js';
import { checkField, type Choice, hint, named, numberField, row, selectField } from './fields.js';
import { SALES_LABEL } from './labels.js';

type Numeric = 'discount' | 'units' | 'sales' | 'period' | 'periods';

const MAX_COSTS = 100;
const REPAIRS: readonly Choice[] = [
  ['replace', 'replaced: as good as new'],
  ['minimal', 'repaired: as old as it was'],
  ['none', 'gone: first failures only'],
];
const FLEETS: readonly Choice[] = [
  ['records', 'the units still running in the records'],
  ['new', 'new units'],
];

export function termsForm(model: Model, question: Question): HTMLElement[] {
  const { states } = model;
  const { limits, costs } = question;
  const clocks = [...limits.keys()];
  const pairs = jumpsOf(model);
  const starts: Choice[] = [
    ...(startsMixed(model) ? [[MIXED, 'the model’s mix of states'] as const] : []),
    ...named(states),
  ];
  const limitFields = clocks.map((clock, u) =>
    numberField(`${clock} up to`, `limits[${u}]`, limits.get(clock) ?? '', (value) =>
      limits.set(clock, value),
    ),
  );
  const costFields = pairs.slice(0, MAX_COSTS).map((pair, n) => {
    const label = states.length > 1 ? `Cost of ${pair.from} → ${pair.to}` : 'Cost of a failure';
    return numberField(label, `costs[${n}]`, costs.get(jumpKey(pair)) ?? 0, (cost) =>
      costs.set(jumpKey(pair), cost),
    );
  });
  return [
    row(...limitFields),
    hint('Cover ends at the first limit reached. Type “no limit” for none.'),
    ...costFields.flatMap((_, n) => (n % 2 === 0 ? [row(...costFields.slice(n, n + 2))] : [])),
    ...(pairs.length > MAX_COSTS
      ? [hint(`${pairs.length - MAX_COSTS} more transitions keep the costs that they opened with.`)]
      : []),
    row(
      states.length > 1
        ? selectField('Start in', 'initial', starts, question.initial, (state) => (question.initial = state))
        : selectField(
            'After a failure a unit is',
            'repair',
            REPAIRS,
            question.repair,
            (repair) => (question.repair = repair as Question['repair']),
          ),
    ),
    row(numeric(`Discount rate, per unit of ${clocks[0]}`, 'discount', question)),
    ...(clocks.length > 2 ? planeFields(clocks, question) : []),
  ];
}

export function fleetForm(question: Question, hasRecords: boolean): HTMLElement[] {
  const [clock] = question.limits.keys();
  const fresh = numeric('Starting today', 'units', question);
  fresh.hidden = question.fleet !== 'new';
  const choice = selectField('The fleet is', 'fleet', FLEETS, question.fleet, (fleet) => {
    question.fleet = fleet as Question['fleet'];
    fresh.hidden = fleet !== 'new';
  });
  return [
    ...(hasRecords ? [row(choice)] : []),
    row(fresh, numeric(SALES_LABEL, 'sales', question)),
    row(numeric(`A period, in ${clock}`, 'period', question), numeric('Periods', 'periods', question)),
    hint('Claims count within the warranty’s limits, at its costs, with no discount.'),
  ];
}

export function exploreForm(states: readonly string[], question: Question): HTMLElement[] {
  if (states.length === 1) return [];
  const checks = states.map((state) =>
    checkField(state, 'up', question.up.includes(state), (isUp) => {
      question.up = states.filter((other) => (other === state ? isUp : question.up.includes(other)));
    }),
  );
  return [
    row(
      selectField('Target state', 'to', named(states), question.to, (state) => (question.to = state)),
      html(
        'fieldset',
        { class: 'checks' },
        html('legend', {}, 'Up states, in which the unit works'),
        ...checks,
      ),
    ),
  ];
}

function numeric(label: string, key: Numeric, question: Question): HTMLElement {
  return numberField(label, key, question[key], (value) => (question[key] = value));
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
  return [choosers, hint('The other clocks are held at their limits.')];
}
