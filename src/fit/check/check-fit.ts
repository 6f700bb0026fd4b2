import { show } from '../../base/errors.js';
import { asWarnings } from '../../base/notice.js';
import type { MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainInput } from '../../chain/model/model.js';
import { outgoing } from '../../chain/model/parts.js';
import type { Spell, Spells } from '../../records/spells.js';
import type { Fit } from '../result.js';
import { groupBy, joined } from '../tally.js';
import { type CountComparison, misses } from './comparison.js';
import { nextStateTests, readingTests } from './ending-tests.js';
import { type GroupExposure, levelsOf, levelTests } from './group-tests.js';
import { groupsOf, historiesOfGroup, namesOfCovariates, type SpellGroup } from './groups.js';
import { jumpCurves } from './jump-curves.js';
import { hazardsAtRates, hazardTests, impossibleSpells } from './length-tests.js';
import { type Notes, type Observation, observe, obstacle } from './observation.js';
import { rateTest } from './rate-test.js';
import type { CheckedStress, FitCheck } from './result.js';
import { sojournCurves } from './sojourn-curves.js';
import { bounded, stateOf } from './state.js';
import { stressesOf } from './stresses.js';

type Findings = Omit<FitCheck, 'notes'> & { readonly notes: Notes };

/**
 * The records' own estimates beside the model's, and a warning where the model misses. A fit, and the model that it
 * saves, also say how the records were rounded and limited; for any other model, that is as a fit takes it by default.
 */
export function checkFit(
  spells: Spells,
  fit: (Pick<Fit, 'model'> & Partial<Fit>) | MarkovRenewalChain | ChainInput,
): FitCheck {
  const check: Findings = { sojourns: [], nextStates: [], jumps: [], warnings: [], notes: [] };
  const observation = observe(spells, fit, check.notes);
  if (observation.records.spells.some(({ weight = 1 }) => weight !== 1)) {
    check.notes.push(
      'A weight is taken as so many like records; if the weights come of sampling, the limits are too narrow, and a miss may be false.',
    );
  }

  const groups = groupsOf(observation, comparable(observation, check.notes), check.notes);
  const comparisons: CountComparison[] = [];
  const exposures: GroupExposure[][] = [];
  for (const group of groups) {
    for (const spells of groupBy(group.spells, ({ from }) => from).values()) {
      const found = addState(check, { ...group, spells });
      comparisons.push(...found.comparisons);
      exposures.push(found.exposures);
    }
  }

  const modelled = namesOfCovariates(observation);
  const stresses: CheckedStress[] = [];
  for (const [from, own] of groupBy(joined(exposures), ({ spell }) => spell.from)) {
    const columns = Object.keys(own[0].spell.covariates ?? {});
    const levels = new Map(columns.map((column) => [column, levelsOf(own, column)]));
    for (const [column, each] of levels)
      comparisons.push(...levelTests(show(from), column, each, modelled.includes(column)));
    stresses.push(...stressesOf(observation, from, levels));
  }
  comparisons.push(...rateTest(observation), ...addJumps(check, observation, groups));
  return {
    ...check,
    ...(modelled.length > 0 && { stresses }),
    warnings: misses(comparisons),
    notes: asWarnings(check.notes),
  };
}

/** Adds the curves of the number of jumps to `check`, and gives their tests. */
function addJumps(check: Findings, whole: Observation, groups: readonly SpellGroup[]): CountComparison[] {
  return groups.flatMap((group) => {
    const { name } = group;
    const histories = historiesOfGroup(whole, group);
    const found = typeof histories === 'string' ? histories : jumpCurves(histories);
    if (typeof found === 'string') {
      check.notes.push(`The numbers of failures a unit were not compared, as ${found}.`);
      return [];
    }
    check.jumps.push(...inGroup(found.curves, name));
    return found.comparisons.map((test) =>
      name ? { ...test, sentence: `With ${name}: ${test.sentence}` } : test,
    );
  });
}

function inGroup<Curve>(curves: readonly Curve[], group: string | undefined): Curve[] {
  return curves.map((curve) => (group === undefined ? curve : { ...curve, group }));
}

/** The spells that follow the model's sojourn whatever came before them. */
function comparable({ records, parts, clocks, isLater }: Observation, notes: Notes): readonly Spell[] {
  const { spells, repair } = records;
  const sharesRate = clocks.length > 1 && (repair !== undefined || parts.usageRate === 'per-unit');
  if (!sharesRate && (repair || clocks.every(({ limit }) => limit === Infinity))) return spells;
  const firsts = spells.filter((spell) => !isLater(spell));
  const reason = sharesRate ? 'share its rate of use' : 'have only what is left of the limits';
  if (firsts.length < spells.length) {
    notes.push(`Only each unit's first life is set against the distribution, as its later ones ${reason}.`);
  }
  return firsts;
}

/** Adds the curves and notes of one state's spells to `check`, and gives their tests. */
function addState(
  check: Findings,
  { name, observation, spells }: SpellGroup,
): { comparisons: CountComparison[]; exposures: GroupExposure[] } {
  const { parts, clocks, lead } = observation;
  const subject = `The lives in ${show(spells[0].from)}`;
  const reason = obstacle(observation, spells);
  if (reason) {
    check.notes.push({ code: 'untested', text: `${subject} were not compared, as ${reason}.` });
    return { comparisons: [], exposures: [] };
  }
  if (clocks.length > 1 && observation.censoring === 'outlasted' && spells.some(({ to }) => to === null)) {
    check.notes.push(
      `${subject} were compared as if their observation ended by ${show(clocks[lead].name)} alone.`,
    );
  }
  const jumps = outgoing(parts)[parts.states.indexOf(spells[0].from)];
  const lives = spells.map((spell) => bounded(observation, spell));
  const endings = lives.filter(({ ended }) => ended);
  const others = [...clocks.keys()].filter((u) => {
    if (u === lead) return false;
    const isRead = endings.every(({ spell }) => !Number.isNaN(spell.duration[u]) && !spell.upper);
    if (!isRead)
      check.notes.push(
        `${subject} were not compared on ${show(clocks[u].name)}, as some that ended have no exact reading.`,
      );
    return isRead;
  });

  if (endings.some(({ entry, exit }) => exit > entry)) {
    const { sojourns, nextStates } = sojournCurves(observation, jumps, lives, others);
    check.sojourns.push(...inGroup(sojourns, name));
    check.nextStates.push(...inGroup(nextStates, name));
  }

  const state = stateOf(observation, jumps, lives, `${show(spells[0].from)}${name ? ` with ${name}` : ''}`);
  const atRates = hazardsAtRates(state);
  const { comparisons: lengths, expected } = hazardTests(state, atRates);
  if (atRates && misses(lengths).length === 0 && misses(hazardTests(state).comparisons).length > 0) {
    check.notes.push(
      `${subject} lie off the model's curve, but end when it expects given each one's rate of use; either heavy and light users were observed for different times, or the distribution of the rates is off.`,
    );
  }
  const exposures = (spells[0].covariates ? lives : []).map(({ spell, ended, count }, i) => ({
    spell,
    observed: ended ? count : 0,
    expected: expected[i],
  }));
  const comparisons = [
    ...impossibleSpells(state),
    ...lengths,
    ...nextStateTests(state),
    ...others.flatMap((u) => readingTests(state, u)),
  ];
  return { comparisons, exposures };
}
