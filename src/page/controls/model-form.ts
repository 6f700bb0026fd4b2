// A field for each number of a model, found by walking its JSON: so a new family needs nothing here.
import { html } from '../dom.js';
import type { Model, Question, Typed } from '../protocol.js';
import { hint, numberField, row } from './fields.js';

type Fields = Record<string, unknown>;

const MAX_TRANSITIONS = 100;
/** Up to this many transitions start unfolded. */
const MAX_OPEN = 2;
const MAX_LIST = 8;
const NOT_PARAMETERS = ['family', 'copula', 'description', 'axes'];
/** Lists with an item for each clock. A table's points are such lists too. */
const BY_CLOCK = ['margins', 'means', 'shift'];

/** The fields write straight into `model`. */
export function modelForm(model: Model, { limits }: Question): HTMLElement[] {
  const clocks = [...limits.keys()];
  const boxes = model.transitions.slice(0, MAX_TRANSITIONS).map((transition, n) => {
    const place = `transitions[${n}]`;
    const setProbability = (probability: Typed): void => void Object.assign(transition, { probability });
    const fields = transition.after
      ? [lawFields('in a race, after', transition.after, `${place}.after`, clocks)]
      : [
          row(numberField('probability', `${place}.probability`, transition.probability, setProbability)),
          lawFields('stay', transition.sojourn, `${place}.sojourn`, clocks),
        ];
    return html(
      'details',
      { class: 'transition', open: n === 0 || model.transitions.length <= MAX_OPEN ? '' : undefined },
      html('summary', {}, `${transition.from} → ${transition.to}`),
      ...fields,
    );
  });
  const others = model.transitions.length - boxes.length;
  return others > 0 ? [...boxes, hint(`${others} more transitions are in the JSON.`)] : boxes;
}

function lawFields(title: string, law: Fields, place: string, clocks: readonly string[]): HTMLElement {
  const numbers: HTMLElement[] = [];
  const lists: HTMLElement[] = [];
  const inner: HTMLElement[] = [];
  const visit = (
    owner: object,
    key: string | number,
    label: string,
    at: string,
    into: HTMLElement[],
  ): void => {
    const value: unknown = Reflect.get(owner, key);
    if (typeof value !== 'object') {
      into.push(numberField(label, at, value as Typed, (typed) => Reflect.set(owner, key, typed)));
    } else if (!Array.isArray(value)) {
      inner.push(lawFields(label, value as Fields, at, clocks));
    } else if (value.length > MAX_LIST) {
      lists.push(hint(`The ${value.length} items of “${label}” are in the JSON.`));
    } else {
      const isByClock = value.length === clocks.length && (typeof key === 'number' || BY_CLOCK.includes(key));
      const items: HTMLElement[] = [];
      value.forEach((_, n) => {
        const name = isByClock
          ? key === 'margins'
            ? clocks[n]
            : `${label}, ${clocks[n]}`
          : `${label} ${n + 1}`;
        visit(value, n, name, `${at}[${n}]`, items);
      });
      if (items.length > 0) lists.push(row(...items));
    }
  };
  for (const key of Object.keys(law)) {
    if (!NOT_PARAMETERS.includes(key)) visit(law, key, key, `${place}.${key}`, numbers);
  }
  const family = law.family === 'copula' ? `${law.copula} copula` : String(law.family);
  const legend = html('legend', {}, `${title}: `, html('b', {}, family));
  return html('fieldset', { class: 'law' }, legend, row(...numbers), ...lists, ...inner);
}
