// Why a fit is refused.
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import type { FitSettings } from '../options.js';
import { caseAt, CENSORED, type Counted } from '../table.js';
import { showSpell, type SpellTally } from '../tally.js';
import { hasFreeThreshold } from './assumptions.js';
import { type LikelihoodBlock, showLaw, type SourceState, type Unknown } from './blocks.js';
import type { NamedParameter } from './parameters.js';

/** Refuses the spells and families for which there is no likelihood here. */
export function checkSupported(source: SourceState, settings: FitSettings, tally: SpellTally): void {
  const { laws, all, censored, late, truncated } = source;
  const { censoring, isMinimal } = settings;
  const refuse = (spell: Counted | undefined, why: string): void => {
    if (spell) throw new MarkovRenewalError('UNSUPPORTED', `${showSpell(tally, spell)} ${why}.`);
  };
  if (source.kind === 'race' && new Set(laws.map(({ form }) => form.continuous[0])).size > 1) {
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `The race out of ${show(tally.states[source.from])} has discrete and continuous families, but with options.competing they must all be of one kind.`,
    );
  }
  refuse(
    truncated.find(({ to }) => to === CENSORED),
    'is truncated on the right, which only a spell that ended can be',
  );
  if (source.kind === 'tied' && laws.some(({ form }) => form.free.some(({ name }) => name === 'cure'))) {
    const expected = `left out, as a spell in ${show(tally.states[source.from])} that never ends shows no next state; set options.competing, or options.dependsOn to "from"`;
    throw unexpected('options.cure', true, expected, 'UNSUPPORTED');
  }
  if (isMinimal) {
    refuse(truncated.find(Boolean), 'is truncated on the right, which minimal repair does not take');
    const inspected = all.having('upper').find(Boolean);
    refuse(inspected, 'is known only by an interval, but minimal repair needs the reading at each failure');
  }
  if (tally.axes.length === 1) return;

  refuse(
    censoring === 'horizon' ? truncated.find(({ entry }) => entry) : undefined,
    'enters late and is truncated on the right, which the censoring "horizon" does not take',
  );
  const discrete = laws.find(({ form }) => !form.continuous.every(Boolean));
  if (censoring === 'proportional' && discrete && censored.length + late.length > 0) {
    const expected = `"outlasted" or "horizon" for a ${show(discrete.form.name)} family that is discrete on some clock`;
    throw unexpected('options.censoring', censoring, expected, 'UNSUPPORTED');
  }
  const isPartlyRead = ({ duration, cover }: Counted): boolean =>
    duration.filter(Number.isFinite).length > 1 &&
    duration.some((x, u) => Number.isNaN(x) && (censoring === 'proportional' || Number.isFinite(cover?.[u])));
  refuse(
    censoring === 'horizon' ? undefined : censored.find(isPartlyRead),
    'has an unknown clock beside several known ones, which neither the censoring "proportional" nor options.limits takes; fit fewer clocks',
  );
  if (!isMinimal) return;
  if (censoring !== 'proportional') {
    const expected = '"proportional" for minimal repair on several clocks, where a unit keeps its rate';
    throw unexpected('options.censoring', censoring, expected, 'UNSUPPORTED');
  }
  refuse(
    late.find(({ entry }) => entry?.some(Number.isNaN)),
    "follows a failure with an unknown clock, but minimal repair on several clocks needs the unit's rate; fill in that reading",
  );
}

/** Under minimal repair on several clocks, a unit's rate is counted at its first spell, which must start at 0. */
export function checkFirstSpells(firsts: Iterable<number>, tally: SpellTally): void {
  if (tally.repair !== 'minimal' || tally.axes.length === 1) return;
  for (const n of firsts) {
    if (!tally.spells[n].entry) continue;
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `${showSpell(tally, caseAt(tally.table, n))} is its unit's first and enters late, which minimal repair takes on one clock only.`,
    );
  }
}

export function impossibleSpell(
  spell: Counted,
  law: Unknown,
  settings: FitSettings,
  tally: SpellTally,
): MarkovRenewalError {
  return new MarkovRenewalError(
    'INVALID_DATA',
    `${showSpell(tally, spell)} is impossible under the family ${show(law.form.name)}${reason(spell, law, settings)}.`,
  );
}

function reason(
  { duration, to, entry, upper }: Counted,
  { form }: Unknown,
  { rounding, roundingMode, censoring }: FitSettings,
): string {
  const onSomeClock = (test: (x: number, u: number) => boolean): boolean =>
    duration.some((x, u) => x === (upper?.[u] ?? x) && test(x, u));
  const isZero = (x: number, u: number): boolean => x === 0 && form.continuous[u];
  if (to !== CENSORED || censoring === 'proportional') {
    if (onSomeClock((x, u) => isZero(x, u) && rounding[u] === 0)) {
      return ', where an exact duration is never 0; if durations were rounded, give their unit as options.rounding';
    }
    if (onSomeClock(isZero) && roundingMode === 'up')
      return ', where a duration that is rounded up is never 0';
    if (onSomeClock((x, u) => !form.continuous[u] && !Number.isInteger(x))) {
      return ', which takes whole numbers only; choose a continuous family';
    }
    if (onSomeClock((x, u) => x === entry?.[u] && (!form.continuous[u] || roundingMode === 'up'))) {
      return ', as it ends at the very reading at which it entered still running';
    }
  }
  return ', or too improbable to compute; check the record, or choose another family or "shift"';
}

export function noMaximum(
  { laws }: LikelihoodBlock,
  last: readonly NamedParameter[],
  tally: SpellTally,
): MarkovRenewalError {
  const values = last.slice(0, 12).map(({ name, estimate }) => `${name} ${Number(estimate.toPrecision(4))}`);
  const fits = laws.slice(0, 4).map((law) => showLaw(law, tally));
  const unread = tally.axes.find((_, u) => tally.table.duration[u].every(Number.isNaN));
  if (laws.some(hasFreeThreshold)) {
    return new MarkovRenewalError(
      'NOT_CONVERGED',
      `The likelihood of ${fits.join(' with ')} has no proper peak in the threshold, but keeps rising or stays level near ${values.join(', ')}, as it does towards the first failure for a shape of 1 or less; leave out options.threshold, or give the family a fixed "shift".`,
    );
  }
  const advice =
    unread === undefined
      ? 'choose a simpler family, or hold a parameter fixed'
      : `no spell has a reading of ${show(unread)}, so leave out that clock, or hold its distribution fixed`;
  return new MarkovRenewalError(
    'NOT_CONVERGED',
    `The fit of ${fits.join(' with ')} found no maximum, as the likelihood keeps rising or stays level near ${values.join(', ')}; ${advice}.`,
  );
}
