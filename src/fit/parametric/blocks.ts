// The likelihood of a chain is a product of blocks that share no parameter. Mostly a block is one sojourn law. But a
// spell that is censored, or seen at its late entry, might end in any transition out of its state, so it ties their
// laws and probabilities together. A race does the same for its entrants, and a rate that units keep for all laws.
import { show, unexpected } from '../../base/errors.js';
import { refusal } from '../../base/notice.js';
import { designOf, type DesignExposure } from '../family/design.js';
import type { Form } from '../family/form.js';
import { withCovariates } from '../family/regression.js';
import { type Scope, scopeOf, type FitSettings, showScope } from '../options.js';
import { Cases, CENSORED, NONE } from '../table.js';
import { type Departures, groupBy, type SpellTally } from '../tally.js';

/** A law to estimate. */
export interface Unknown {
  readonly key: string;
  readonly scope: Scope;
  /** It takes in the covariates once all the uses are known. */
  form: Form;
  /** The transitions that have it, each as a state and a place among its exits. */
  readonly uses: { readonly source: SourceState; readonly exit: number }[];
}

export interface StateCases extends Departures<Cases> {
  readonly all: Cases;
  readonly truncated: Cases;
}

export function stateCases(from: number, all: Cases): StateCases {
  const ends = all.partedBy('to');
  const exits = [...ends].flatMap(([to, cases]) => (to === CENSORED ? [] : { to, cases }));
  const censored = ends.get(CENSORED) ?? new Cases(all.table, NONE, all.counts);
  return { from, all, exits, censored, late: all.having('entry'), truncated: all.having('truncation') };
}

/** A state with the law of each of its exits. */
export interface SourceState extends StateCases {
  readonly laws: readonly Unknown[];
  /** `tied`: it has spells whose law is not known. `race`: its laws compete. `apart`: neither. */
  readonly kind: 'tied' | 'race' | 'apart';
}

export interface LikelihoodBlock {
  readonly laws: readonly Unknown[];
  readonly tied: readonly SourceState[];
  readonly races: readonly SourceState[];
}

export function findBlocks(
  states: readonly StateCases[],
  settings: FitSettings,
  tally: SpellTally,
): { sources: SourceState[]; blocks: LikelihoodBlock[] } {
  const unknowns = new Map<string, Unknown>();
  const unknownOf = (scope: Scope): Unknown => {
    const key = `${scope.from}>${scope.to}`;
    const law = unknowns.get(key) ?? { key, scope, form: formFor(scope, settings, tally), uses: [] };
    unknowns.set(key, law);
    return law;
  };
  const sources = states.map((state): SourceState => {
    const laws = state.exits.map(({ to }) => unknownOf(scopeOf(settings.dependsOn, state.from, to)));
    const joined = settings.competing
      ? 'race'
      : state.censored.length + state.late.length + state.truncated.length > 0 && 'tied';
    const source: SourceState = { ...state, laws, kind: (new Set(laws).size > 1 && joined) || 'apart' };
    laws.forEach(({ uses }, exit) => uses.push({ source, exit }));
    return source;
  });

  for (const law of tally.covariates.length > 0 ? unknowns.values() : []) {
    const columns = designOf(tally.covariates, exposureOf(law, tally), law.form.holdsTime);
    law.form = withCovariates(law.form, tally.covariates, columns);
  }

  const parents = new Map<Unknown, Unknown>();
  const rootOf = (law: Unknown): Unknown => {
    for (let parent = parents.get(law); parent; parent = parents.get(law)) law = parent;
    return law;
  };
  const joining = sources.filter(({ kind }) => kind !== 'apart');
  const sharingRate = settings.keepsRate ? [{ laws: [...unknowns.values()] }] : [];
  for (const { laws } of [...joining, ...sharingRate]) {
    const [root, ...others] = new Set(laws.map(rootOf));
    for (const other of others) parents.set(other, root);
  }
  const joiningOf = groupBy(joining, ({ laws }) => rootOf(laws[0]));
  const blocks = [...groupBy(unknowns.values(), rootOf)].map(([root, laws]) => {
    const ofKind = (wanted: SourceState['kind']): SourceState[] =>
      (joiningOf.get(root) ?? []).filter(({ kind }) => kind === wanted);
    return { laws, tied: ofKind('tied'), races: ofKind('race') };
  });
  return { sources, blocks };
}

function exposureOf({ scope, uses }: Unknown, tally: SpellTally): DesignExposure {
  const survivors = uses.flatMap(({ source: { kind, exits, censored }, exit }) => {
    if (kind !== 'race') return kind === 'apart' ? [censored] : [];
    return [censored, ...exits.filter((_, other) => other !== exit).map(({ cases }) => cases)];
  });
  const failures = uses.map(({ source, exit }) => source.exits[exit].cases);
  const seen = uses.map(({ source }) => source.all);
  return {
    failures,
    survivors,
    seen,
    among: tally.states.length > 1 ? ` among ${showScope(scope, tally)}` : '',
  };
}

function formFor(scope: Scope, { rules = [], rounding }: FitSettings, tally: SpellTally): Form {
  const rule = rules.find(
    ({ from, to }) => (from ?? scope.from) === scope.from && (to ?? scope.to) === scope.to,
  );
  if (!rule) {
    throw refusal('INVALID_ARGUMENT', {
      code: 'no-family',
      text: `No rule of options.families covers ${showScope(scope, tally)},`,
      advice: 'so options.family must be given.',
    });
  }
  const { form } = rule;
  rounding.forEach((unit, u) => {
    if (form.continuous[u] || unit === 0 || unit === 1) return;
    const expected = `0 or 1 on the clock ${show(tally.axes[u])}, where the family is discrete`;
    throw unexpected('options.rounding', unit, expected);
  });
  return form;
}

export function exitCounts({ exits }: SourceState): number[] {
  return exits.map(({ cases }) => cases.total);
}

export function finishedCount({ uses }: Unknown): number {
  return uses.reduce((sum, { source, exit }) => sum + source.exits[exit].cases.total, 0);
}

export function showLaw(law: Unknown, tally: SpellTally): string {
  return `${show(law.form.name)} for ${showScope(law.scope, tally)} (${Number(finishedCount(law).toFixed(2))} finished)`;
}
