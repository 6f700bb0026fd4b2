// The model: its clocks, states and transitions as forms, its JSON, and its diagram.
import type { JSONPath } from 'jsonc-parser';
import {
  addClock,
  addState,
  addTransition,
  freeTargets,
  isRace,
  removeClock,
  removeState,
  removeTransition,
  renameClock,
  renameState,
  setRace,
  waysOut,
} from '../document/model-edits.js';
import {
  clocksOf,
  type Draft,
  edited,
  isFields,
  knownNames,
  parsed,
  placeOf,
  replacing,
} from '../document/model-text.js';
import { hasUsageRate } from '../document/laws.js';
import { FAMILY } from '../document/options.js';
import { isEdited } from '../document/results.js';
import { likeliestStart, upStates } from '../document/terms.js';
import { type Changes, key, NO, YES } from '../document/work.js';
import { stateDiagram } from './diagram.js';
import { type PageForm, named, row } from './form.js';
import { inLabels } from './labels.js';
import { type Editor, lawFields, numberField, setAt } from './law.js';
import { button, type Content, h, hint, type Tag, warning } from './nodes.js';
import { shownAs } from './outcome.js';

const MAX_STATES = 60;
const MAX_TRANSITIONS = 200;
/** The states of a model that opens with more transitions than this start folded. */
const MAX_UNFOLDED = 6;

export function modelPanel(form: PageForm, text: string): Tag {
  const { app, results } = form;
  const { draft } = parsed(text);
  const changing = (edit: (draft: Draft) => void): Changes =>
    replacing(app.work.entries, text, edited(text, edit));
  const isSmall = draft && draft.states.length <= MAX_STATES && draft.transitions.length <= MAX_TRANSITIONS;
  const forms = isSmall
    ? modelFields({ form, draft, changing }, knownNames(app.work.entries, text).states)
    : hint(
        draft
          ? 'This model is too large for forms: edit its JSON.'
          : 'The forms come back when the JSON is a model again.',
      );
  const diagram = shownAs(
    { id: 'diagram' },
    { ...results.outcomes.describe, fault: undefined },
    ({ model }) => [
      h('p', { id: 'description', class: 'caption' }, model.description),
      stateDiagram(
        model,
        likeliestStart({ model, initial: form.shown(key('initial')) || undefined }),
        upStates(results.shown, model),
      ),
      h(
        'p',
        { class: 'key' },
        ['up', 'down', 'start'].map((kind) => h('span', { class: kind }, kind)),
      ),
    ],
  );
  const controls = h(
    'div',
    { class: 'controls' },
    isEdited(results) && editedNote(form),
    forms,
    jsonFold(form, text),
  );
  const content = h('div', { class: 'sides' }, controls, h('section', { class: 'card' }, diagram));
  return form.fold('model', h('h2', {}, 'States and parameters'), content, { id: 'model', class: 'panel' });
}

export function editedNote({ app, results: { text = '', original = '' } }: PageForm): Tag {
  const restore = (): void =>
    app.edit({
      ...replacing(app.work.entries, text, original),
      [key('model')]: undefined,
      [key('names')]: undefined,
    });
  return warning(
    'The model was edited by hand, and is used in place of the fit. ',
    button('Go back to the fit', restore),
  );
}

function jsonFold(form: PageForm, text: string): Tag {
  const { app, results } = form;
  const fault = results.faults.find(({ place }) => place?.startsWith(key('model').slice(0, -1)));
  const words = fault && (fault.line === undefined ? '' : `Line ${fault.line}: `) + inLabels(fault);
  // A fault that a form has marked is repeated here, but does not unfold the JSON.
  const isOwn = fault !== undefined && !form.marked.some((other) => other.fault === fault);
  if (isOwn) form.marked.push({ fault, place: key('model'), words: words ?? '' });
  const oninput = ({ target }: Event): void =>
    app.edit(replacing(app.work.entries, text, (target as HTMLTextAreaElement).value));
  const marks = fault && { 'aria-invalid': 'true', 'aria-describedby': 'json-fault' };
  const attributes = {
    'data-place': key('model'),
    'aria-label': 'The model as JSON',
    rows: 16,
    spellcheck: 'false',
    wrap: 'off',
  };
  const content = [
    h('textarea', { id: 'json', ...attributes, ...marks, value: text, oninput }),
    fault && h('p', { id: 'json-fault', class: 'error', role: isOwn ? 'alert' : undefined }, words),
  ];
  return form.fold('json', 'The whole model as JSON', content, { class: 'part' });
}

function modelFields(editor: Editor, known: readonly string[]): Content {
  const { form, draft, changing } = editor;
  const clocks = clocksOf(draft).map((clock, u) =>
    row(
      form.text(u === 0 ? 'Clock' : `Clock ${u + 1}`, placeOf(['axes', u]), {
        value: clock,
        change: (name) => changing((model) => renameClock(model, u, name)),
      }),
      draft.axes.length > 1 &&
        action(editor, 'Remove', `Remove the clock ${clock}`, (model) => removeClock(model, u)),
      u === draft.axes.length - 1 && action(editor, 'Add a clock', undefined, addClock),
    ),
  );
  const states = draft.states.map((_, n) =>
    stateFields(editor, n, known.length === draft.states.length ? known[n] : draft.states[n]),
  );
  const hasRate =
    draft.usageRate !== undefined ||
    draft.transitions.some(({ sojourn }) => isFields(sojourn) && hasUsageRate(String(sojourn.family)));
  const rate =
    hasRate &&
    form.option('usageRate', FAMILY.usageRate, placeOf(['usageRate']), {
      value: String(draft.usageRate ?? ''),
      change: (choice) => changing((model) => setAt(model, ['usageRate'], choice || undefined)),
    });
  return [clocks, row(rate), states, row(action(editor, 'Add a state', undefined, addState))];
}

/** `state` is the name by which transitions refer to it, which lags behind its field while that is blank or a repeat. */
function stateFields(editor: Editor, n: number, state: string): Tag {
  const { form, draft, changing } = editor;
  const ways = waysOut(draft, state);
  const content = [
    row(
      form.text('State', placeOf(['states', n]), {
        value: draft.states[n],
        change: (name) => changing((model) => renameState(model, n, name, state)),
      }),
      draft.states.length > 1 &&
        action(editor, 'Remove', `Remove the state ${state}`, (model) => removeState(model, n)),
    ),
    draft.axes.length === 1 &&
      (ways.length > 1 || isRace(draft, state)) &&
      form.check('Competing risks: the earliest time is taken', placeOf(['states', n, 'race']), {
        value: isRace(draft, state) ? YES : NO,
        change: (tick) => changing((model) => setRace(model, state, tick === YES)),
      }),
    ways.map((jump) => transitionFields(editor, draft.transitions.indexOf(jump))),
    ways.length === 0 && hint('A unit never leaves this state.'),
    freeTargets(draft, state).length > 0 &&
      row(
        action(editor, 'Add a transition', `Add a transition from ${state}`, (model) =>
          addTransition(model, state),
        ),
      ),
  ];
  const summary = `${state} → ${ways.map(({ to }) => to).join(', ') || 'nowhere'}`;
  const isSmall = (parsed(form.results.original ?? '').draft?.transitions.length ?? 0) <= MAX_UNFOLDED;
  return form.fold(`state ${n}`, summary, content, { class: 'part' }, isSmall ? YES : NO);
}

function transitionFields(editor: Editor, n: number): Tag {
  const { form, draft, changing } = editor;
  const { from, to, after } = draft.transitions[n];
  const path: JSONPath = ['transitions', n];
  return h(
    'div',
    { class: 'transition' },
    row(
      form.select('goes to', placeOf([...path, 'to']), named(draft.states), {
        value: to,
        change: (state) => changing((model) => setAt(model, [...path, 'to'], state)),
      }),
      after === undefined && numberField(editor, 'with probability', [...path, 'probability']),
      action(editor, 'Remove', `Remove ${from} → ${to}`, (model) => removeTransition(model, n)),
    ),
    lawFields(
      editor,
      'after a time that is',
      [...path, after === undefined ? 'sojourn' : 'after'],
      draft.axes.length,
    ),
  );
}

function action(
  { form, changing }: Editor,
  words: string,
  label: string | undefined,
  edit: (draft: Draft) => void,
): Tag {
  return button(words, () => form.app.edit(changing(edit)), { 'aria-label': label, key: words });
}
