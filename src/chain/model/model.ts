// The model format: its types, its checks, and the way from it to a chain's parts.
import { checkChoice, checkDistinct, checkNumber, checkRecord, unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { asWarnings } from '../../base/notice.js';
import { MAX_AXES, MAX_STATES } from '../../base/limits.js';
import type { Settings } from '../../algebra/options.js';
import type { Axis } from '../../algebra/sequence.js';
import { checkValues, type Covariate, type CovariateValues, outsideSeen } from '../../sojourn/covariates.js';
import type { Probability, Sojourn, SojournInput, SojournModel } from '../../sojourn/model.js';
import { parseProbability } from '../../sojourn/parse.js';
import { checkName, checkTotal, optionalJson, optionalText, stateFinder } from './fields.js';
import { components } from './graph.js';
import {
  type ChainParts,
  type ModelRepair,
  oncePerLaw,
  outgoing,
  pointMass,
  type UsageRate,
} from './parts.js';
import { OwnLaw, sojournReader } from './sojourns.js';
import {
  type CheckedTransition,
  parseTransitions,
  type RaceTransition,
  type Transition,
} from './transitions.js';
import { keepsRate, unitRateOf } from './unit-rate.js';

/** Where a chain starts: in one state, or in each with a probability. */
export type Initial = string | Readonly<Record<string, Probability>>;

/** A chain as plain JSON. `S` is what a sojourn may be: a saved model has no objects of your own. */
export interface ChainModel<S = SojournModel | Sojourn> {
  readonly $schema?: string;
  /** Of the format: 1. */
  readonly version?: number;
  readonly description?: string;
  readonly states: readonly string[];
  /** The clocks. A continuous one needs a `step` for anything that gives a sequence. */
  readonly axes: readonly (string | Axis)[];
  /** The first state by default. */
  readonly initial?: Initial;
  /** A state with none is absorbing. */
  readonly transitions: readonly Transition<S>[];
  /** For a model of one state: `'minimal'` where a repair leaves the unit as old as it was. A fit writes it. */
  readonly repair?: ModelRepair;
  /** For the usage families: `'per-unit'` where a unit keeps its rate of use. Left out, each life draws a new one. */
  readonly usageRate?: UsageRate;
  /** Written by a fit: how its records were observed, which a check or a forecast takes for its defaults. */
  readonly observed?: object;
  /** Written by a fit: what a confidence interval needs. The chain keeps it. */
  readonly uncertainty?: object;
}

/** A model as the constructor takes it: written in place, built from variables, or imported from a JSON file. */
export interface ChainInput extends Omit<ChainModel, 'transitions' | 'repair' | 'usageRate'> {
  readonly repair?: ModelRepair | (string & {});
  readonly usageRate?: UsageRate | (string & {});
  /** Those out of a state all have `after`, or none has. A state with none is absorbing. */
  readonly transitions: readonly (Transition<SojournInput> | RaceTransition<SojournInput>)[];
}

/** All that `toJSON()` or a fit can give. Annotate with it to have the compiler ask whether a transition is in a race. */
export interface SavedModel extends Omit<ChainModel, 'transitions'> {
  readonly transitions: readonly (
    | Transition<SojournModel>
    | (RaceTransition<SojournModel> & { readonly probability?: undefined; readonly sojourn?: undefined })
  )[];
}

/** A private copy of a model, with its numbers as they were written, so that it reopens to the same bits. */
export interface CheckedModel extends Omit<ChainModel, 'transitions'> {
  readonly transitions: readonly CheckedTransition[];
}

const MODEL_KEYS = [
  'version',
  'states',
  'axes',
  'initial',
  'transitions',
  'repair',
  'usageRate',
  'observed',
  'uncertainty',
  'description',
  '$schema',
];

export interface ParsedModel {
  readonly model: CheckedModel;
  /** Where there are covariates and no `values`, they give the model's form, but not the numbers of any unit. */
  readonly parts: ChainParts;
  /** Those of each different sojourn. */
  readonly covariates: readonly Covariate[];
  readonly values?: CovariateValues;
}

/** `given` are the values of the covariates, if there are any. */
export function parseModel(value: unknown, settings: Settings, given?: unknown): ParsedModel {
  checkVersion(value);
  const fields = checkRecord(value, 'The model', MODEL_KEYS, 'INVALID_MODEL');
  const states = parseStates(fields.states);
  const axes = parseAxes(fields.axes);
  const { read, covariates } = sojournReader(axes.length, settings, given);
  const { written, jumps: transitions } = parseTransitions(fields.transitions, states, axes.length, read);
  const values = given === undefined ? undefined : checkAllValues(covariates, given);
  const choice = <T extends string>(key: string, choices: readonly T[]): T | undefined =>
    fields[key] === undefined ? undefined : checkChoice(fields[key], key, choices, 'INVALID_MODEL');
  const repair = choice('repair', ['replace', 'minimal']);
  const usageRate = choice('usageRate', ['per-unit', 'per-life']);
  const uncertainty = optionalJson(fields.uncertainty, 'uncertainty');
  const parts: ChainParts = {
    states,
    axes,
    continuous: axes.map(
      ({ step }, u) => step !== undefined || transitions.some(({ law }) => law.continuous[u]),
    ),
    initial: parseInitial({ states, initial: pointMass({ states }, 0) }, fields.initial),
    transitions,
    exits: [],
    settings,
    repair: repair ?? repairAsFitted(uncertainty),
    // On one clock there is no rate to keep, unless it is the marginal of a usage family.
    usageRate: axes.length > 1 || transitions.some(({ joint }) => joint) ? usageRate : undefined,
    warnings: asWarnings(values ? outsideSeen(covariates, values) : []),
  };
  checkTimePasses(parts);
  if (keepsRate(parts)) unitRateOf(parts);

  const initial = fields.initial as Initial | undefined;
  const model: CheckedModel = {
    $schema: optionalText(fields.$schema, '$schema'),
    version: 1,
    description: optionalText(fields.description, 'description'),
    states,
    axes: axes.map((axis) => (axis.step === undefined ? axis.name : axis)),
    initial: typeof initial === 'object' ? { ...initial } : initial,
    repair,
    usageRate,
    transitions: written,
    observed: optionalJson(fields.observed, 'observed'),
    uncertainty,
  };
  return { model, parts, covariates, values };
}

/** A value that the model has no use for would be passed over in silence, so it is refused. */
function checkAllValues(covariates: readonly Covariate[], given: unknown): CovariateValues {
  const values = checkValues(covariates, given);
  const names = [...new Set(covariates.map(({ name }) => name))];
  const stray = Object.keys(values).find((name) => !names.includes(name));
  if (stray === undefined) return values;
  if (names.length > 0) throw unknownName('covariates', 'covariate', stray, names);
  throw unexpected(
    `covariates.${stray}`,
    values[stray],
    'left out, as the model has no covariates',
    'UNKNOWN_NAME',
  );
}

/** Models fitted before there was a key `repair` hold it in their `uncertainty`. */
function repairAsFitted(uncertainty: object | undefined): 'minimal' | undefined {
  return (uncertainty as { repair?: unknown } | undefined)?.repair === 'minimal' ? 'minimal' : undefined;
}

/** A checked model as JSON that shares nothing with it. */
export function saveModel(model: CheckedModel): ChainModel<SojournModel> {
  model.transitions.forEach((transition, n) => {
    const [key, law] =
      'sojourn' in transition ? ['sojourn', transition.sojourn] : ['after', transition.after];
    if (!(law instanceof OwnLaw)) return;
    throw new MarkovRenewalError(
      'UNSUPPORTED',
      `transitions[${n}].${key} is an object with its own functions, but only a model made of families can be saved as JSON.`,
    );
  });
  return JSON.parse(JSON.stringify(model)) as ChainModel<SojournModel>;
}

/** The probability of starting in each state, from `{ state: probability }` or a name; left out, the chain's own. */
export function parseInitial(
  parts: Pick<ChainParts, 'states' | 'initial'>,
  value: unknown,
): readonly number[] {
  const { states } = parts;
  if (value === undefined) return parts.initial;
  const find = stateFinder(states);
  if (typeof value === 'string') return pointMass(parts, find(value, 'initial'));
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw unexpected('initial', value, "a state's name, or { state: probability }", 'INVALID_MODEL');
  }
  const weights = states.map(() => 0);
  for (const [name, weight] of Object.entries(value)) {
    weights[find(name, 'initial')] = parseProbability(weight, `initial[${show(name)}]`);
  }
  const total = checkTotal(weights, 'The probabilities of `initial`');
  return weights.map((weight) => weight / total);
}

/** This comes first, so that a model in a later format is not refused for its new keys. */
function checkVersion(model: unknown): void {
  const version = (model as { version?: unknown } | null | undefined)?.version;
  if (version === undefined || version === 1) return;
  throw unexpected('version', version, '1, the only model format that this release reads', 'UNSUPPORTED');
}

export function parseStates(value: unknown): readonly string[] {
  const names = checkList(value, 'states', MAX_STATES).map((name, i) => checkName(name, `states[${i}]`));
  checkDistinct(names, 'states');
  return Object.freeze(names);
}

export function parseAxes(value: unknown): readonly Axis[] {
  const axes = checkList(value, 'axes', MAX_AXES).map((axis, u): Axis => {
    const place = `axes[${u}]`;
    if (typeof axis !== 'object' || axis === null) return { name: checkName(axis, place) };
    const fields = checkRecord(axis, place, ['name', 'step'], 'INVALID_MODEL');
    const name = checkName(fields.name, `${place}.name`);
    if (fields.step === undefined) return { name };
    const step = checkNumber(fields.step, `${place}.step`, 'a number above 0', (h) => h > 0, 'INVALID_MODEL');
    return { name, step };
  });
  checkDistinct(
    axes.map(({ name }) => name),
    'axes',
  );
  return Object.freeze(axes.map((axis) => Object.freeze(axis)));
}

/** Refuses a set of states that is never left and within which no jump takes time. */
function checkTimePasses(parts: ChainParts): void {
  const instant = oncePerLaw((law) => law.isInstant());
  const jumps = outgoing(parts);
  for (const { members, closed } of components(parts.transitions, parts.states.length)) {
    if (!closed || !members.every((i) => jumps[i].length > 0 && jumps[i].every(({ law }) => instant(law))))
      continue;
    throw new MarkovRenewalError(
      'INVALID_MODEL',
      `Among the states ${show(members.map((i) => parts.states[i]))} the chain moves for ever in zero time on the axes ${show(parts.axes.map(({ name }) => name))}, but some sojourn there must be able to take time.`,
    );
  }
}

function checkList(value: unknown, place: string, limit: number): unknown[] {
  if (!Array.isArray(value) || value.length === 0) {
    throw unexpected(place, value, 'an array of one name or more', 'INVALID_MODEL');
  }
  if (value.length <= limit) return Array.from<unknown>(value);
  throw new MarkovRenewalError(
    'LIMIT_EXCEEDED',
    `The model has ${value.length} ${place}, but the limit is ${limit}.`,
  );
}
