// A likelihood is a density in some readings and a probability in others, so AICs compare only where those agree.
import { MarkovRenewalError, show } from '../base/errors.js';
import type { Form } from './family/form.js';
import type { FitSettings } from './options.js';
import { CENSORED, type SpellTally } from './tally.js';

/** Whether some spell is censored or entered late: only then does it matter what a reading of a running spell shows. */
function hasOpenSpells({ table }: SpellTally): boolean {
  return table.entry !== undefined || table.to.includes(CENSORED);
}

/** All that a fit's likelihood depends on besides its family, as a phrase. `continuous` is for each clock. */
export function comparableWith(
  continuous: readonly boolean[],
  settings: FitSettings,
  tally: SpellTally,
): string {
  const { rules, steps, rounding, roundingMode, censoring } = settings;
  const { axes, limits } = tally;
  if (!rules)
    return `empirical fits to the same spells with the steps ${(steps ?? axes.map(() => 1)).join(', ')}`;
  const isOpen = hasOpenSpells(tally);
  const clocks = axes.map((name, u) => {
    // A discrete sojourn is the same as a continuous one rounded up.
    const [unit, mode] = continuous[u] ? [rounding[u], roundingMode] : [1, 'up'];
    if (unit === 0) return `${name} exact`;
    return `${name} rounded ${isOpen && mode !== 'nearest' ? `${mode} ` : ''}to ${unit}`;
  });
  const isRead =
    axes.length > 1 &&
    tally
      .cases()
      .find(
        ({ to, duration, entry }) =>
          (to === CENSORED || entry) && duration.filter(Number.isFinite).length > 1,
      );
  const facts = [
    ...clocks,
    ...(isRead ? [`${censoring} censoring${censoring === 'proportional' ? ` led by ${axes[0]}` : ''}`] : []),
    ...(settings.usageRate === 'per-unit' ? ['one rate of use for each unit'] : []),
    ...axes.flatMap((name, u) => (limits && limits[u] < Infinity ? [`${name} limited to ${limits[u]}`] : [])),
  ];
  return `fits to the same spells with ${facts.join(', ')}`;
}

/**
 * A discrete family and a continuous one give the probabilities of the same events only if durations are rounded to
 * 1, and, where a spell is censored at k, rounded up: only then does X > k mean the same before and after rounding.
 */
export function checkComparable(
  forms: readonly Form[],
  { rounding, roundingMode }: FitSettings,
  tally: SpellTally,
): void {
  const isOpen = hasOpenSpells(tally);
  tally.axes.forEach((name, u) => {
    const [continuous, discrete] = [true, false].map((is) => forms.find((form) => form.continuous[u] === is));
    if (!continuous || !discrete || (rounding[u] === 1 && (!isOpen || roundingMode === 'up'))) return;
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `On the clock ${show(name)} the family ${show(discrete.name)} is discrete and ${show(continuous.name)} is continuous, but such likelihoods are comparable only with options.rounding 1${isOpen ? ' and options.roundingMode "up"' : ''}.`,
    );
  });
}
