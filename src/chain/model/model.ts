// The model format: its types, its checks, and the way from it to a chain's parts.
import { checkNumber, checkRecord, unknownName } from '../../base/checks.js';
import { MarkovRenewalError, show, unexpected } from '../../base/errors.js';
import { MAX_AXES, MAX_STATES } from '../../base/limits.js';
import type { Settings } from '../../algebra/options.js';
import type { Axis } from '../../algebra/sequence.js';
import type { Law } from '../../sojourn/law.js';
import type { Probability, Sojourn, SojournInput, SojournModel } from '../../sojourn/model.js';
import { parseProbability, parseSojourn } from '../../sojourn/parse.js';
import { components } from './graph.js';
import { sum } from '../../math/lists.js';
import { type ChainParts, type Jump, oncePerLaw, outgoing, pointMass } from './parts.js';

/** Where a chain starts: in one state, or in each with a probability. */
export type Initial = string | Readonly<Record<string, Probability>>;

export interface Transition<S = SojournModel | Sojourn> {
  readonly from: string;
  readonly to: string;
  /** Those out of a state must sum to 1 within 1e-4, and are rescaled to 1. */
  readonly probability: Probability;
  /** The law of the time spent in `from` before this jump. */
  readonly sojourn: S;
  readonly description?: string;
}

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
}

/** A model as the constructor takes it: written in place, built from variables, or imported from a JSON file. */
export type ChainInput = ChainModel<SojournInput>;

/** Stands in a checked model for a sojourn that has no JSON form. */
export class OwnLaw {
  readonly law: Law;

  constructor(law: Law) {
    this.law = law;
  }
}

/** A private copy of a model, with its numbers as they were written, so that it reopens to the same bits. */
export type CheckedModel = ChainModel<SojournModel | OwnLaw>;

const MODEL_KEYS = ['version', 'states', 'axes', 'initial', 'transitions', 'description', '$schema'];
const TRANSITION_KEYS = ['from', 'to', 'probability', 'sojourn', 'description'];

export function parseModel(value: unknown, settings: Settings): { model: CheckedModel; parts: ChainParts } {
  checkVersion(value);
  const fields = checkRecord(value, 'The model', MODEL_KEYS, 'INVALID_MODEL');
  const states = parseStates(fields.states);
  const axes = parseAxes(fields.axes);
  const { written, transitions } = parseTransitions(fields.transitions, states, axes.length);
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
  };
  checkTimePasses(parts);

  const initial = fields.initial as Initial | undefined;
  const model: CheckedModel = {
    $schema: optionalText(fields.$schema, '$schema'),
    version: 1,
    description: optionalText(fields.description, 'description'),
    states,
    axes: axes.map((axis) => (axis.step === undefined ? axis.name : axis)),
    initial: typeof initial === 'object' ? { ...initial } : initial,
    transitions: written,
  };
  return { model, parts };
}

/** A checked model as JSON that shares nothing with it. */
export function saveModel(model: CheckedModel): ChainModel<SojournModel> {
  const own = model.transitions.findIndex(({ sojourn }) => sojourn instanceof OwnLaw);
  if (own < 0) return JSON.parse(JSON.stringify(model)) as ChainModel<SojournModel>;
  throw new MarkovRenewalError(
    'UNSUPPORTED',
    `transitions[${own}].sojourn is an object with its own functions, but only a model made of families can be saved as JSON.`,
  );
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
  const total = checkTotal(weights, 'The probabilities of initial');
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

function parseTransitions(
  value: unknown,
  states: readonly string[],
  axes: number,
): { written: CheckedModel['transitions']; transitions: Jump[] } {
  if (!Array.isArray(value)) throw unexpected('transitions', value, 'an array', 'INVALID_MODEL');
  const find = stateFinder(states);
  const readSojourn = sojournReader(axes);
  const places = new Map<number, string>();
  const jumps: Jump[] = [];
  const rows = states.map((): number[] => []);

  const written = Array.from(value, (item: unknown, n) => {
    const place = `transitions[${n}]`;
    const fields = checkRecord(item, place, TRANSITION_KEYS, 'INVALID_MODEL');
    const [from, to] = [find(fields.from, `${place}.from`), find(fields.to, `${place}.to`)];
    const earlier = places.get(from * states.length + to);
    if (earlier) {
      throw new MarkovRenewalError(
        'INVALID_MODEL',
        `${place} goes from ${show(states[from])} to ${show(states[to])} as ${earlier} does, but a pair may appear only once; the family "mixture" joins several laws.`,
      );
    }
    places.set(from * states.length + to, place);
    const probability = parseProbability(fields.probability, `${place}.probability`);
    const { law, sojourn } = readSojourn(fields.sojourn, `${place}.sojourn`);
    rows[from].push(probability);
    if (probability > 0) jumps.push({ from, to, probability, law });
    return {
      from: states[from],
      to: states[to],
      probability: fields.probability as Probability,
      sojourn,
      description: optionalText(fields.description, `${place}.description`),
    };
  });

  const totals = rows.map((row, i) =>
    row.length === 0 ? 1 : checkTotal(row, `The probabilities of the transitions from ${show(states[i])}`),
  );
  const transitions = jumps.map((jump) => ({ ...jump, probability: jump.probability / totals[jump.from] }));
  return { written, transitions };
}

interface ReadSojourn {
  readonly law: Law;
  readonly sojourn: SojournModel | OwnLaw;
}

/** Reads sojourns, giving the same objects for those that are the same object or the same JSON. */
function sojournReader(axes: number): (value: unknown, place: string) => ReadSojourn {
  const byObject = new Map<unknown, ReadSojourn>();
  const byText = new Map<string, ReadSojourn>();
  const read = (value: unknown, place: string): ReadSojourn => {
    if (value instanceof OwnLaw) return { law: value.law, sojourn: value };
    const { law, model } = parseSojourn(value, place, axes);
    if (!model) return { law, sojourn: new OwnLaw(law) };
    const text = JSON.stringify(model);
    const first = byText.get(text) ?? { law, sojourn: model };
    byText.set(text, first);
    return first;
  };
  return (value, place) => {
    const first = byObject.get(value) ?? read(value, place);
    byObject.set(value, first);
    return first;
  };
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
      `Among the states ${show(members.map((i) => parts.states[i]))} the chain jumps for ever in zero time on the axes ${show(parts.axes.map(({ name }) => name))}, but some sojourn there must be able to take time.`,
    );
  }
}

function stateFinder(states: readonly string[]): (name: unknown, place: string) => number {
  const indices = new Map(states.map((name, i) => [name, i]));
  return (name, place) => {
    const index = indices.get(checkName(name, place));
    if (index === undefined) throw unknownName(place, 'state', name, states);
    return index;
  };
}

/** The sum of probabilities that must make 1. The slack beyond 1e-4 lets 0.3333 three times through. */
export function checkTotal(probabilities: readonly number[], subject: string): number {
  const total = sum(probabilities);
  if (Math.abs(total - 1) <= 1e-4 + 1e-12) return total;
  throw new MarkovRenewalError(
    'INVALID_MODEL',
    `${subject} sum to ${Number(total.toPrecision(10))}, but must sum to 1 within 1e-4.`,
  );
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

function checkName(value: unknown, place: string): string {
  if (typeof value === 'string' && value !== '') return value;
  throw unexpected(place, value, 'a name: a string that is not empty', 'INVALID_MODEL');
}

function checkDistinct(names: readonly string[], place: string): void {
  const repeat = names.findIndex((name, n) => names.indexOf(name) < n);
  if (repeat < 0) return;
  const expected = `different from ${place}[${names.indexOf(names[repeat])}]`;
  throw unexpected(`${place}[${repeat}]`, names[repeat], expected, 'INVALID_MODEL');
}

function optionalText(value: unknown, place: string): string | undefined {
  if (value === undefined || typeof value === 'string') return value;
  throw unexpected(place, value, 'a string', 'INVALID_MODEL');
}
