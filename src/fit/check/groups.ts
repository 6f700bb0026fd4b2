// Spells that follow one distribution. Under covariates those are the spells with the same values, if such groups are
// few. Otherwise each is measured in its own cumulative hazard, in which all are exponential: Cox and Snell's residuals.
import { MarkovRenewalError } from '../../base/errors.js';
import { chainOf, chainParts, covariatesOf, optionsOf } from '../../chain/chain.js';
import { outgoing } from '../../chain/model/parts.js';
import { placeOf } from '../../records/histories.js';
import type { Spell } from '../../records/spells.js';
import type { CovariateValues } from '../../sojourn/covariates.js';
import { groupBy } from '../tally.js';
import { MOST_LEVELS, valueInWords } from './group-tests.js';
import { type Notes, type Observation, observe, obstacle } from './observation.js';
import { someOf } from './ranks.js';
import { recordsOf } from './records.js';
import { courseOver } from './seen.js';
import { bounded } from './state.js';

export interface SpellGroup {
  /** In words; none where the model has no covariates. */
  readonly name?: string;
  readonly observation: Observation;
  readonly spells: readonly Spell[];
}

const RESIDUAL_AXIS = 'cumulative hazard';
/** Each residual takes a model of its own, so only about so many are found. */
const MOST_RESIDUALS = 5000;
/** A spell that ended within less cumulative hazard than this is put in the middle of it. */
const NARROW = 0.01;
const THIRDS = ['the longest lives expected', 'middling lives expected', 'the shortest lives expected'];

/** The names of the model's covariates, unless its chain is that of one kind of unit and the records name none. */
export function namesOfCovariates({ chain, records }: Observation): string[] {
  const names = [...new Set(covariatesOf(chain).map(({ name }) => name))];
  const areRead = names.some((name) => records.spells[0].covariates?.[name] !== undefined);
  return optionsOf(chain).covariates && !areRead ? [] : names;
}

export function groupsOf(observation: Observation, spells: readonly Spell[], notes: Notes): SpellGroup[] {
  const names = namesOfCovariates(observation);
  if (names.length === 0) return [{ observation, spells }];
  const valuesOf = (spell: Spell): CovariateValues => {
    const values = { ...optionsOf(observation.chain).covariates, ...spell.covariates };
    const missing = names.find((name) => !Object.hasOwn(values, name));
    if (missing === undefined) return Object.fromEntries(names.map((name) => [name, values[name]]));
    throw new MarkovRenewalError(
      'INVALID_DATA',
      `${placeOf(spell, observation.records.spells.indexOf(spell))} has no value of the model's covariate ${valueInWords(missing)}; read its column too, with options.covariates.`,
    );
  };
  const groups = groupBy(spells, (spell) => JSON.stringify(names.map((name) => spell.covariates?.[name])));
  if (groups.size > MOST_LEVELS) return byResiduals(observation, spells, valuesOf, notes);
  return Array.from(groups.values(), (own) => {
    const values = valuesOf(own[0]);
    const name = names.map((key) => `${key} = ${valueInWords(values[key])}`).join(', ');
    return { name, observation: observationAt(observation, values), spells: own };
  });
}

/** The observation of a group's units with all their spells, or why there is none. */
export function historiesOfGroup(
  whole: Observation,
  { name, observation, spells }: SpellGroup,
): Observation | string {
  const { records } = whole;
  if (name === undefined) return observation;
  if (observation.records !== records) return 'the covariates take many values';
  const names = namesOfCovariates(whole);
  const isOwn = ({ covariates }: Spell): boolean =>
    names.every((key) => covariates?.[key] === spells[0].covariates?.[key]);
  const own = records.spells.filter(isOwn);
  const units = new Set(own.map(({ unit }) => unit));
  if (records.spells.some((spell) => spell.unit !== undefined && units.has(spell.unit) && !isOwn(spell)))
    return 'the covariates of a unit change';
  return { ...observation, records: recordsOf({ ...records, spells: own }) };
}

export function observationAt(observation: Observation, values: CovariateValues): Observation {
  const chain = chainOf(observation.chain, values);
  return { ...observation, chain, parts: chainParts(chain) };
}

function byResiduals(
  observation: Observation,
  spells: readonly Spell[],
  valuesOf: (spell: Spell) => CovariateValues,
  notes: Notes,
): SpellGroup[] {
  const reason = obstacle(observation, spells);
  if (reason) {
    notes.push({ code: 'untested', text: `The lives were not compared, as ${reason}.` });
    return [];
  }
  const sample = someOf(spells, MOST_RESIDUALS);
  const { name } = observation.clocks[observation.lead];
  notes.push(
    `The covariates take many values, so ${sample.length < spells.length ? `a sample of ${sample.length} lives` : 'each life'} was compared in its own ${RESIDUAL_AXIS} on ${valueInWords(name)}, and in nothing else.`,
  );
  const lengths = sample.map(({ duration }) => duration[observation.lead]).sort((a, b) => a - b);
  const found = sample.map((spell) =>
    residualOf(observationAt(observation, valuesOf(spell)), spell, lengths[lengths.length >> 1]),
  );
  const residuals = found.sort((a, b) => a.risk - b.risk).map(({ residual }) => residual);
  const { states } = observation.records;
  const transitions = states.map((state) => ({
    from: state,
    to: state,
    probability: 1,
    sojourn: { family: 'exponential', mean: 1 },
  }));
  const axes = [RESIDUAL_AXIS];
  const standard = observe(
    { states, axes, spells: residuals },
    { model: { states, axes, transitions }, rounding: 0 },
    [],
  );
  return THIRDS.map((third, k) => ({
    name: third,
    observation: standard,
    spells: residuals.filter((_, n) => Math.floor((THIRDS.length * n) / residuals.length) === k),
  }));
}

/** With its cumulative hazard at a `usual` time, which ranks the spells whatever their own lengths. */
function residualOf(own: Observation, spell: Spell, usual: number): { residual: Spell; risk: number } {
  const { from: state, count, weight, covariates } = spell;
  const { entry, from, to, ended, cutoff } = bounded(own, spell);
  const times = [
    Math.max(entry, 0),
    Math.max(from, entry, 0),
    to,
    cutoff + own.clocks[own.lead].above,
    usual,
  ];
  const { hazard } = courseOver(
    own,
    outgoing(own.parts)[own.parts.states.indexOf(state)],
    times.filter(Number.isFinite),
  );
  const [entered, low, high, last, risk] = times.map((time) => (time < Infinity ? hazard(time) : time));
  const readings = !ended
    ? { duration: [low] }
    : high - low < NARROW
      ? { duration: [(low + high) / 2] }
      : { duration: [low], upper: [high] };
  const truncation = last < Infinity ? [last] : undefined;
  return {
    residual: {
      from: state,
      to: ended ? state : null,
      entry: [entered],
      ...readings,
      truncation,
      count,
      weight,
      covariates,
    },
    risk,
  };
}
