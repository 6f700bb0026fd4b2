// The likelihood of a chain is a product of blocks that share no parameter. Mostly a block is one sojourn law. But a
// censored spell might have ended in any transition out of its state, so it ties their laws and probabilities together.
import { MarkovRenewalError, show, unexpected } from '../base/errors.js';
import type { Form } from './family/form.js';
import { type Scope, scopeOf, type Settings } from './options.js';
import { type Counted, type Departures, groupBy, type Tally } from './tally.js';

/** A law to estimate. */
export interface Unknown {
  readonly key: string;
  readonly scope: Scope;
  readonly form: Form;
  /** The spells that surely follow it, in runs. */
  readonly cases: (readonly Counted[])[];
}

/** A state with the law of each of its exits. */
export interface Source extends Departures {
  readonly laws: readonly Unknown[];
  /** Whether it has censored spells whose law is not known. */
  readonly isTied: boolean;
}

export interface Block {
  readonly laws: readonly Unknown[];
  readonly tied: readonly Source[];
}

export function findBlocks(
  states: readonly Departures[],
  settings: Settings,
  tally: Tally,
): { sources: Source[]; blocks: Block[] } {
  const unknowns = new Map<string, Unknown>();
  const unknownOf = (scope: Scope): Unknown => {
    const key = `${scope.from}>${scope.to}`;
    const law = unknowns.get(key) ?? { key, scope, form: formFor(scope, settings, tally), cases: [] };
    unknowns.set(key, law);
    return law;
  };
  const sources = states.map((state): Source => {
    const laws = state.exits.map(({ to }) => unknownOf(scopeOf(settings.dependsOn, state.from, to)));
    state.exits.forEach(({ cases }, n) => laws[n].cases.push(cases));
    const isTied = state.censored.length > 0 && new Set(laws).size > 1;
    if (!isTied) laws[0].cases.push(state.censored);
    return { ...state, laws, isTied };
  });

  const parents = new Map<Unknown, Unknown>();
  const rootOf = (law: Unknown): Unknown => {
    for (let parent = parents.get(law); parent; parent = parents.get(law)) law = parent;
    return law;
  };
  const tied = sources.filter(({ isTied }) => isTied);
  for (const { laws } of tied) {
    const [root, ...others] = new Set(laws.map(rootOf));
    for (const other of others) parents.set(other, root);
  }
  const tiedOf = groupBy(tied, ({ laws }) => rootOf(laws[0]));
  const blocks = [...groupBy(unknowns.values(), rootOf)].map(([root, laws]) => ({
    laws,
    tied: tiedOf.get(root) ?? [],
  }));
  return { sources, blocks };
}

function formFor(scope: Scope, { rules = [], rounding }: Settings, tally: Tally): Form {
  const rule = rules.find(
    ({ from, to }) => (from ?? scope.from) === scope.from && (to ?? scope.to) === scope.to,
  );
  if (!rule) {
    throw new MarkovRenewalError(
      'INVALID_ARGUMENT',
      `No rule of options.families covers ${showScope(scope, tally)}, so options.family must be given.`,
    );
  }
  const { form } = rule;
  rounding.forEach((unit, u) => {
    if (form.continuous[u] || unit === 0 || unit === 1) return;
    const expected = `0 or 1 on the clock ${show(tally.axes[u])}, where the family is discrete`;
    throw unexpected('options.rounding', unit, expected);
  });
  return form;
}

export function showScope({ from, to }: Scope, { states }: Tally): string {
  if (states.length === 1) return 'the sojourns';
  const start = from === undefined ? '' : ` in ${show(states[from])}`;
  return `the sojourns${start}${to === undefined ? '' : ` before ${show(states[to])}`}`;
}
