// The failure rate at the caller's own times: the law of the failure there, over the reliability.
import { pointCount } from '../../base/box.js';
import { show, unexpected } from '../../base/errors.js';
import { stage } from '../../algebra/options.js';
import type { ChainParts } from '../../chain/model/parts.js';
import { type Estimate, justAfter, type Tally, tallyAt, type Times } from '../../lattice/index.js';
import { FLOOR, type Passage, passageFrom } from './probabilities.js';
import { type Found, judged, type When } from './result.js';

export interface RateOptions {
  readonly axis: number;
  readonly kind: 'bmp' | 'rg';
  /** How long the current sojourn has lasted on that clock. */
  readonly elapsed: number;
}

/** A number with its error. */
interface Bounded {
  readonly value: number;
  readonly error: number;
}

/** Below this, R has lost digits to terms that underflowed. */
const UNDERFLOW = 1e-280;
const UNDEFINED: Bounded = { value: NaN, error: NaN };

export function failureRateAt(
  whole: ChainParts,
  up: readonly boolean[],
  when: When,
  options: RateOptions,
): Found {
  const { axis, kind, elapsed } = options;
  const list = when.times[axis];
  if (list.includes(Infinity)) {
    throw unexpected(
      `The time on the axis ${show(whole.axes[axis].name)}`,
      null,
      'a number, as the failure rate is taken along it',
    );
  }
  const isDiscrete = whole.transitions.every(({ law }) => !law.continuous[axis]);
  const along = (values: readonly number[]): Times => when.times.map((own, u) => (u === axis ? values : own));
  const times = isDiscrete ? list.map((time) => Math.floor(justAfter(time))) : list;
  const passage = passageFrom(whole, up);
  const { inside, exits, outside } = passage;

  const tallies: Tally[] = [
    { kind: 'presence', states: inside },
    { kind: 'step', jumps: exits, axis },
  ];
  if (!isDiscrete) tallies.push({ kind: 'slope', jumps: exits, axis });
  // Each of a ratio's two parts may have a third of its error.
  const scales = ([surviving, step, slope]: readonly number[]): number[] =>
    [surviving, isDiscrete ? step : surviving, slope].map(
      (value) => Math.max(value, FLOOR.one * surviving, UNDERFLOW) / 3,
    );
  const parts = { ...passage.parts, settings: stage(whole.settings, 0, 0.9) };
  const [surviving, steps, slopes] = tallyAt({ ...when, parts, tallies, scales }, along(times));
  const outset = !isDiscrete && times.includes(0) && ratesAtOutset(passage, when, along, elapsed);

  const stride = pointCount(when.times.slice(axis + 1).map((own) => own.length - 1));
  const rates = Array.from(surviving.values, (_, r): Bounded => {
    const [lasting, step] = [pointOf(surviving, r), pointOf(steps, r)];
    const line = Math.floor(r / stride);
    const isOrigin = times[line % times.length] === 0;
    if (isDiscrete) return overStep({ ...step, value: step.value + (isOrigin ? outside : 0) }, lasting, kind);
    if (step.value > step.error) return { value: Infinity, error: 0 };
    if (lasting.value < UNDERFLOW) return UNDEFINED;
    if (!outset || !isOrigin) return ratio(pointOf(slopes, r), lasting);
    return outset(2 * Math.floor(line / times.length) * stride + (r % stride), stride, lasting);
  });
  const estimate = {
    values: Float64Array.from(rates, ({ value }) => value),
    errors: Float64Array.from(rates, ({ error }) => error),
  };
  return judged([estimate], when, FLOOR.one);
}

/** From what fails in the step and what is left after it. */
function overStep(lost: Bounded, lasting: Bounded, kind: RateOptions['kind']): Bounded {
  if (lost.value + lasting.value < UNDERFLOW) return UNDEFINED;
  const convert = (odds: number): number => (kind === 'rg' ? Math.log1p(odds) : 1 / (1 + 1 / odds));
  const value = convert(lost.value / lasting.value);
  const least = convert(Math.max(lost.value - lost.error, 0) / (lasting.value + lasting.error));
  const most = convert((lost.value + lost.error) / Math.max(lasting.value - lasting.error, 0));
  return { value, error: least === most ? 0 : Math.max(value - least, most === value ? 0 : most - value) };
}

function ratio(above: Bounded, below: Bounded): Bounded {
  const value = above.value / below.value;
  const error =
    below.error < below.value ? (above.error + value * below.error) / (below.value - below.error) : Infinity;
  return { value, error };
}

/**
 * At time 0 the hazard is its limit from the right, which no lattice shows. It is told from the mean hazards over two
 * very short times: they agree, or else it vanishes or is infinite, as under a Weibull shape above or below 1. For a
 * unit in service those times must be long enough to add to `elapsed`.
 */
function ratesAtOutset(
  passage: Passage,
  when: When,
  along: (times: readonly number[]) => Times,
  elapsed: number,
): (place: number, stride: number, lasting: Bounded) => Bounded {
  const moments = elapsed > 0 ? [2e-8 * elapsed, 8e-8 * elapsed] : [1e-60, 1e-30];
  const parts = { ...passage.parts, settings: stage(passage.parts.settings, 0.9, 1) };
  const scales = ([failed]: readonly number[]): number[] => [Math.max(failed, UNDERFLOW) / 4];
  const [failed] = tallyAt(
    { ...when, parts, tallies: [{ kind: 'count', jumps: passage.exits }], scales },
    along(moments),
  );
  return (place, stride, lasting) => {
    const [near, far] = moments.map((moment, n) => {
      const { value, error } = ratio(pointOf(failed, place + n * stride), lasting);
      return { value: -Math.log1p(-value) / moment, error: error / moment };
    });
    const change = Math.abs(far.value - near.value);
    if (change > 0.01 * near.value) return { value: near.value < far.value ? 0 : Infinity, error: 0 };
    const rounding = (near.value * 4 * Number.EPSILON * elapsed) / moments[0];
    return { value: near.value, error: change + near.error + rounding };
  };
}

function pointOf({ values, errors }: Estimate, place: number): Bounded {
  return { value: values[place], error: errors[place] };
}
