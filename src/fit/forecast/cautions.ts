// What a forecast has assumed that can change its answer.
import { show } from '../../base/errors.js';
import { keepsRate } from '../../chain/model/unit-rate.js';
import { usagesOf } from '../../sojourn/usage.js';
import type { ForecastRequest } from './options.js';
import { counted, readingsOf, type Unit } from './unit.js';

export function assumptions(request: ForecastRequest): string[] {
  const { parts } = request;
  const { states, axes, transitions } = parts;
  const { units, terms, hasCosts } = request;
  const { limits, repair } = terms;
  const seenWithin = terms.observed.limits;
  const howMany = (test: (unit: Unit) => boolean): number =>
    units.reduce((all, unit) => (test(unit) ? all + unit.count : all), 0);
  const warnings: string[] = [];

  if (units.length === 0) {
    warnings.push(
      'No unit of the fleet can claim in these periods: each is past a limit, starts later, or is in a state that is never left.',
    );
  }
  if (parts.repair && repair !== 'none' && repair !== parts.repair) {
    warnings.push(
      `The model's repair is ${show(parts.repair)}, but the forecast has options.repair ${show(repair)}.`,
    );
  }
  const unseen = howMany((unit) => unit.seenWithin?.some((limit, u) => readingsOf(unit)[u] > limit) ?? false);
  if (unseen > 0 && repair !== 'minimal') {
    warnings.push(
      `For ${counted(unseen, 'unit')} past the fit's limits ${show(seenWithin)}, a failure since then would not be in the records, and is allowed for by the model${repair === 'replace' ? '; the interval does so only roughly' : ''}.`,
    );
  }
  if (seenWithin?.some((seen, u) => seen < limits[u])) {
    warnings.push(
      `The cover goes beyond the fit's limits ${show(seenWithin)}, where the records say nothing of failures.`,
    );
  }
  const goesOn = new Set(transitions.map(({ from }) => from));
  const areAlike = transitions.every(({ to }) => to === transitions[0].to);
  if (!hasCosts && !areAlike && transitions.some(({ from, to }) => from !== to && goesOn.has(to))) {
    warnings.push(
      `Without options.costs, every transition among ${show(states)} counts as a claim; list the transitions that are claims if some are not, such as the end of a repair.`,
    );
  }

  axes.forEach(({ name }, u) => {
    const unread = howMany(({ elapsed }) => elapsed[0] > 0 && Number.isNaN(elapsed[u]));
    if (unread === 0) return;
    const given = seenWithin
      ? `that no claim was made within the fit's limits ${show(seenWithin)}`
      : 'that the life is still running';
    const passed = limits[u] < Infinity ? ', and so may have passed its limit already' : '';
    warnings.push(
      `For ${counted(unread, 'unit')}, ${show(name)} is not known: it follows the model, given the age and ${given}${passed}.`,
    );
    if (repair === 'replace' && !keepsRate(parts) && seenWithin && seenWithin[u] < limits[u]) {
      warnings.push(
        "The limits go beyond those of the fit, so the forecast is too low: it leaves out the later claims of the units of unknown usage that have failed unseen, past the fit's limits.",
      );
    }
  });

  const idle = howMany(({ elapsed }) => elapsed[0] > 0 && elapsed.includes(0));
  if (idle > 0 && parts.continuous.every(Boolean)) {
    warnings.push(
      `For ${counted(idle, 'unit')} a clock reads 0 in a life that is under way, which is taken for no use at all; write null, or leave the cell blank, where it was not read.`,
    );
  }

  const showsRate = states.map((_, i) =>
    usagesOf(transitions.filter(({ from }) => from === i).map(({ law }) => ({ weight: 1, law }))),
  );
  const bounded = howMany(
    ({ elapsed, initial }) => !showsRate[initial.indexOf(1)] && elapsed.some((x, u) => u > 0 && x > 0),
  );
  if (bounded > 0) {
    warnings.push(
      `For ${counted(bounded, 'unit')} the readings are taken to show only that the life has outlasted them, and not a rate of use that the unit keeps; the families "usage-rate" and "accelerated-usage" do that.`,
    );
  }
  return warnings;
}
