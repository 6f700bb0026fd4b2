import { checkChoice, checkNumber, checkRecord, unknownName } from '../base/checks.js';
import { inClockOrder } from '../base/clocks.js';
import { show, unexpected } from '../base/errors.js';
import type { BackendChoice } from '../kernels/laws/kernels.js';
import type { SojournModel } from '../sojourn/model.js';
import type { CovariateOptions } from './covariates.js';
import { withCure, withThreshold } from './family/extras.js';
import type { Family } from './family/family.js';
import { type Form, parseFamily } from './family/form.js';
import { referenceRate, sampleOf, summarise } from './family/sample.js';
import type { SpellTally } from './tally.js';

const DEPENDENCES = ['transition', 'from', 'to', 'none'] as const;
const USAGE_RATES = ['per-unit', 'per-life'] as const;
export const CENSORINGS = ['outlasted', 'horizon', 'proportional'] as const;
export const ROUNDING_MODES = ['nearest', 'down', 'up'] as const;
/** The share of its unit by which the end of a spell may lie below its reading. */
export const SHARE_BELOW = { nearest: 0.5, down: 0, up: 1 };

export type DependsOn = (typeof DEPENDENCES)[number];
export type Censoring = (typeof CENSORINGS)[number];
export type RoundingMode = (typeof ROUNDING_MODES)[number];

/** The family of the sojourns from one state, to one state, or both. */
export interface FamilyRule {
  readonly from?: string;
  readonly to?: string;
  readonly family: Family;
}

/** All but `onProgress` are plain JSON. */
export interface FitOptions {
  /** The family of every sojourn that `families` does not cover, or `'empirical'` for tables of frequencies. */
  readonly family?: Family | 'empirical';
  /** Families for some sojourns. The first rule that matches applies. */
  readonly families?: readonly FamilyRule[];
  /** What has a distribution of its own: each transition (the default), each current state, each next one, or none. */
  readonly dependsOn?: DependsOn;
  /**
   * What a censored spell shows on several clocks. `'outlasted'`: X passes the readings on every clock. `'horizon'`: on
   * at least one. `'proportional'`: X passes them, in the same ratio. By default the first; for a usage family the last.
   */
  readonly censoring?: Censoring;
  /**
   * The unit to which durations were rounded, for all clocks or for each; 0 means exact. By default 1 on a clock whose
   * durations are all whole numbers, and otherwise 0.
   */
  readonly rounding?: number | readonly number[];
  /** Which way they were rounded: `'nearest'` by default. */
  readonly roundingMode?: RoundingMode;
  /** The grid step of all clocks or of each, written into the model. An empirical fit rounds durations to it. */
  readonly steps?: number | readonly number[];
  /** Competing risks, on one clock: each transition has its own time, and the earliest out of a state is taken. */
  readonly competing?: boolean;
  /**
   * For warranty claims: the limit on each clock, from the unit's own start, or null for none. A failure past a limit
   * would not have been seen.
   */
  readonly limits?: number | readonly (number | null)[];
  /** Columns of the spells that stretch each life, such as `{ temp: 'arrhenius', plant: 'factor' }`. */
  readonly covariates?: CovariateOptions;
  /** Whether to estimate a share of lives that never end. */
  readonly cure?: boolean;
  /** Whether to estimate a `shift`, before which no life ends. */
  readonly threshold?: boolean;
  /** For a usage family: whether a unit keeps its rate of use for good, or each life draws a new one (the default). */
  readonly usageRate?: (typeof USAGE_RATES)[number];
  readonly backend?: 'auto' | 'wasm' | 'ts';
  /** Called with an estimate of the fraction done. Throwing from it cancels the call. */
  readonly onProgress?: (fraction: number) => void;
}

export const FIT_KEYS = [
  'family',
  'families',
  'dependsOn',
  'censoring',
  'rounding',
  'roundingMode',
  'steps',
  'competing',
  'limits',
  'covariates',
  'cure',
  'threshold',
  'usageRate',
  'backend',
  'onProgress',
];

/** How the durations of one law were observed. */
export interface Observing {
  readonly censoring: Censoring;
  /** 0 on a clock where the law is not `continuous`. */
  readonly rounding: readonly number[];
  readonly roundingMode: RoundingMode;
  readonly continuous: readonly boolean[];
  /** Whether a repair left each unit as old as it was. */
  readonly isMinimal: boolean;
  /** Whether a unit's rate of use counts once, and its spells are read given that. */
  readonly keepsRate: boolean;
  /** The standard deviation of the finished durations on each clock, where any is rounded. */
  readonly spreads: readonly number[];
}

/** The transitions that share one law: those from a state, to a state, both, or all. States go by index. */
export interface Scope {
  readonly from?: number;
  readonly to?: number;
}

export interface FitSettings
  extends Omit<Observing, 'continuous' | 'spreads'>, Pick<FitOptions, 'onProgress' | 'usageRate'> {
  readonly backend: BackendChoice;
  readonly competing: boolean;
  readonly dependsOn: DependsOn;
  /** Undefined for an empirical fit. */
  readonly rules: readonly (Scope & { readonly form: Form })[] | undefined;
  readonly steps: readonly number[] | undefined;
  /** Whether `censoring` is the user's choice. */
  readonly isCensoringGiven: boolean;
  /** Whether `competing` is. */
  readonly isCompetingGiven: boolean;
  /** Whether `roundingMode` is. */
  readonly isModeGiven: boolean;
}

/** Checks the `FitOptions` among `options`; the caller answers for any other keys. */
export function checkSettings(options: Readonly<Record<string, unknown>>, tally: SpellTally): FitSettings {
  const {
    dependsOn = 'transition',
    roundingMode = 'nearest',
    censoring,
    rounding,
    steps,
    backend = 'auto',
    onProgress,
  } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw unexpected('options.onProgress', onProgress, 'a function');
  }
  const dependence = checkChoice(dependsOn, 'options.dependsOn', DEPENDENCES);
  const rules =
    options.family === 'empirical' ? refuseParametric(options) : parseRules(options, dependence, tally);
  const byDefault = rules?.some(({ form }) => form.hasRate) ? 'proportional' : 'outlasted';
  const settings: Omit<FitSettings, 'keepsRate'> = {
    dependsOn: dependence,
    rules,
    backend: checkChoice(backend, 'options.backend', ['auto', 'wasm', 'ts']),
    competing: checkCompeting(options.competing, dependence, tally.axes.length),
    isCompetingGiven: options.competing !== undefined,
    isModeGiven: options.roundingMode !== undefined,
    isMinimal: tally.repair === 'minimal',
    onProgress: onProgress as FitOptions['onProgress'],
    censoring: censoring === undefined ? byDefault : checkChoice(censoring, 'options.censoring', CENSORINGS),
    isCensoringGiven: censoring !== undefined,
    rounding:
      rounding === undefined
        ? tally.whole.map(Number)
        : checkEachClock(rounding, 'options.rounding', tally, 'a number, 0 or more', (unit) => unit >= 0),
    roundingMode: checkChoice(roundingMode, 'options.roundingMode', ROUNDING_MODES),
    steps:
      steps === undefined
        ? undefined
        : checkEachClock(steps, 'options.steps', tally, 'a number above 0', (h) => h > 0),
  };
  return withUsageRate(settings, options.usageRate);
}

export function scopeOf(dependsOn: DependsOn, from: number, to: number): Scope {
  return { transition: { from, to }, from: { from }, to: { to }, none: {} }[dependsOn];
}

export function showScope({ from, to }: Scope, { states }: SpellTally): string {
  if (states.length === 1) return 'the sojourns';
  const start = from === undefined ? '' : ` in ${show(states[from])}`;
  return `the sojourns${start}${to === undefined ? '' : ` before ${show(states[to])}`}`;
}

function checkFlag(value: unknown = false, place: string): boolean {
  if (typeof value !== 'boolean') throw unexpected(place, value, 'true or false');
  return value;
}

/** Where the families and the censoring do not let a unit keep its rate, the words for that. */
function obstacleToKeptRate(rules: FitSettings['rules'] = [], censoring: Censoring): string | undefined {
  const rates = new Set<string>();
  for (const { form } of rules) {
    const model = form.model(form.kinds.map(() => 1)) as Extract<SojournModel, { rate: unknown }>;
    if (!form.ofRate)
      return `for the family ${show(form.name)}, as only "usage-rate" and "accelerated-usage" have a rate to keep`;
    if (model.shift !== undefined)
      return 'with a threshold on both clocks, during which usage is not rate × age';
    rates.add(JSON.stringify(model.rate));
  }
  if (rates.size > 1) return 'where the families have different rates, as a unit keeps one';
  return censoring === 'proportional'
    ? undefined
    : 'unless options.censoring is "proportional", as readings then show the rate';
}

/**
 * Minimal repair keeps the rate in any case. Each failure could show it anew, but one in the first month of rounded ages
 * shows it badly, and would hide what the rate does to a life.
 */
function withUsageRate(settings: Omit<FitSettings, 'keepsRate'>, given: unknown): FitSettings {
  const usageRate = given === undefined ? undefined : checkChoice(given, 'options.usageRate', USAGE_RATES);
  const isWanted = usageRate === 'per-unit' || (settings.isMinimal && settings.rounding[0] > 0);
  const obstacle = isWanted ? obstacleToKeptRate(settings.rules, settings.censoring) : undefined;
  if (obstacle && usageRate === 'per-unit')
    throw unexpected('options.usageRate', given, `left out ${obstacle}`, 'UNSUPPORTED');
  return { ...settings, usageRate, keepsRate: isWanted && !obstacle };
}

function checkCompeting(given: unknown, dependsOn: DependsOn, axes: number): boolean {
  const competing = checkFlag(given, 'options.competing');
  if (competing && axes > 1) {
    const expected = `left out on ${axes} clocks, as a race is run on one`;
    throw unexpected('options.competing', competing, expected, 'UNSUPPORTED');
  }
  if (competing && (dependsOn === 'from' || dependsOn === 'none')) {
    const expected =
      '"transition" or "to" with options.competing, where each entrant needs its own distribution';
    throw unexpected('options.dependsOn', dependsOn, expected);
  }
  return competing;
}

function refuseParametric(options: Readonly<Record<string, unknown>>): undefined {
  const key = [
    'families',
    'rounding',
    'roundingMode',
    'limits',
    'competing',
    'covariates',
    'cure',
    'threshold',
    'usageRate',
  ].find((name) => options[name] !== undefined && options[name] !== false);
  if (key !== undefined) throw unexpected(`options.${key}`, options[key], 'left out for an empirical fit');
}

function parseRules(
  options: Readonly<Record<string, unknown>>,
  dependsOn: DependsOn,
  tally: SpellTally,
): FitSettings['rules'] {
  const { states } = tally;
  const { family, families = [] } = options;
  if (!Array.isArray(families))
    throw unexpected('options.families', families, 'an array of { from, to, family }');
  const rules = Array.from(families, (item, n) => {
    const place = `options.families[${n}]`;
    const rule = checkRecord(item, place, ['from', 'to', 'family']);
    const [from, to] = (['from', 'to'] as const).map((end) => {
      if (rule[end] === undefined) return undefined;
      if (!(end in scopeOf(dependsOn, 0, 0))) {
        throw unexpected(`${place}.${end}`, rule[end], `left out where options.dependsOn is "${dependsOn}"`);
      }
      if (!states.includes(rule[end] as string))
        throw unknownName(`${place}.${end}`, 'state', rule[end], states);
      return states.indexOf(rule[end] as string);
    });
    return { from, to, form: familyFor(tally, rule.family, `${place}.family`, options) };
  });
  if (family === undefined && rules.length > 0) return rules;
  return [...rules, { form: familyFor(tally, family, 'options.family', options) }];
}

export function familyFor(
  tally: SpellTally,
  family: unknown,
  place: string,
  options: Readonly<Record<string, unknown>>,
): Form {
  let form = parseFamily(family, place, tally.axes.length, () => referenceRate(tally.cases()));
  if (checkFlag(options.threshold, 'options.threshold')) {
    const sample = sampleOf(tally.cases(), 1).map((item) => ({ ...item, finished: true }));
    form = withThreshold(
      form,
      tally.axes.map((_, u) => summarise(sample, u).scale),
    );
  }
  return checkFlag(options.cure, 'options.cure') ? withCure(form) : form;
}

function checkEachClock(
  given: unknown,
  place: string,
  { axes: names }: SpellTally,
  expected: string,
  accepts: (value: number) => boolean,
): number[] {
  const [value, axes] = [inClockOrder(given, place, names), names.length];
  if (!Array.isArray(value))
    return new Array<number>(axes).fill(checkNumber(value, place, expected, accepts));
  if (value.length !== axes) {
    throw unexpected(place, value, `a number, or ${axes} of them: one for each clock`, 'SHAPE_MISMATCH');
  }
  return Array.from(value, (item, u) => checkNumber(item, `${place}[${u}]`, expected, accepts));
}
