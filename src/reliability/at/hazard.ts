// The failure rate at the caller's own times: the law of the failure there, over the reliability.
import { pointCount } from '../../base/box.js';
import { show, unexpected } from '../../base/errors.js';
import type { ChainParts, Jump } from '../../chain/model/parts.js';
import { silent } from '../../chain/solving/progress.js';
import { type Estimate, justAfter, type Tally, type Times } from '../../lattice/index.js';
import { FLOOR, passageFrom } from './probabilities.js';
import { type Found, judged, type When } from './result.js';
import { talliesAt } from './tallies.js';

export interface RateOptions {
  readonly axis: number;
  readonly kind: 'bmp' | 'rg';
  /** How long the current sojourn has lasted on that clock. */
  readonly elapsed: number;
}

/** A number with its error. */
interface BoundedValue {
  readonly value: number;
  readonly error: number;
}

/** Below this, R has lost digits to terms that underflowed. */
const UNDERFLOW = 1e-280;

export function failureRateAt(
  whole: ChainParts,
  up: readonly boolean[],
  when: When,
  options: RateOptions,
): Found {
  const { axis, kind } = options;
  const list = when.times[axis];
  if (list.includes(Infinity)) {
    throw unexpected(
      `The time on the axis ${show(whole.axes[axis].name)}`,
      null,
      'a number, as the failure rate is taken along it',
    );
  }
  const isDiscrete = whole.transitions.every(({ law }) => !law.continuous[axis]);
  const times = isDiscrete ? list.map((time) => Math.floor(justAfter(time))) : list;
  const { parts, inside, exits, outside } = passageFrom(whole, up);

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
  const [surviving, steps, slopes] = talliesAt(
    { ...when, parts, tallies, scales },
    along(when.times, axis, times),
  );
  const outset =
    !isDiscrete &&
    times.includes(0) &&
    ratesAtOutset({ ...whole, settings: silent(whole.settings) }, up, when, options);

  const stride = pointCount(when.times.slice(axis + 1).map((own) => own.length - 1));
  const rates = Array.from(surviving.values, (_, r): BoundedValue => {
    const [lasting, step] = [pointOf(surviving, r), pointOf(steps, r)];
    const line = Math.floor(r / stride);
    const isOrigin = times[line % times.length] === 0;
    if (isDiscrete) return overStep({ ...step, value: step.value + (isOrigin ? outside : 0) }, lasting, kind);
    if (step.value > step.error) return { value: Infinity, error: 0 };
    if (lasting.value < UNDERFLOW) return noneLeft(lasting.error);
    if (!outset || !isOrigin) return ratio(pointOf(slopes, r), lasting);
    return outset(Math.floor(line / times.length) * stride + (r % stride), lasting);
  });
  const estimate = {
    values: Float64Array.from(rates, ({ value }) => value),
    errors: Float64Array.from(rates, ({ error }) => error),
  };
  return judged([estimate], when, FLOOR.one);
}

/** From what fails in the step and what is left after it. */
function overStep(lost: BoundedValue, lasting: BoundedValue, kind: RateOptions['kind']): BoundedValue {
  if (lost.value + lasting.value < UNDERFLOW) return noneLeft(lost.error + lasting.error);
  const convert = (odds: number): number => (kind === 'rg' ? Math.log1p(odds) : 1 / (1 + 1 / odds));
  const value = convert(lost.value / lasting.value);
  const least = convert(Math.max(lost.value - lost.error, 0) / (lasting.value + lasting.error));
  const most = convert((lost.value + lost.error) / Math.max(lasting.value - lasting.error, 0));
  return { value, error: least === most ? 0 : Math.max(value - least, most - value || 0) };
}

/** There is no rate where R is 0, but where R is only lost in its `error` there may be. */
function noneLeft(error: number): BoundedValue {
  return { value: NaN, error: error < UNDERFLOW ? 0 : Infinity };
}

function ratio(above: BoundedValue, below: BoundedValue): BoundedValue {
  const value = above.value / below.value;
  const error =
    below.error < below.value ? (above.error + value * below.error) / (below.value - below.error) : Infinity;
  return { value, error };
}

/**
 * At time 0 the hazard is its limit from the right, which no lattice shows. It is told from the mean hazards over three
 * very short times, which for a unit in service must be long enough to add to `elapsed`. The result gives it for a point
 * of `when`, by its place among those that have one time on the axis, and for the reliability there.
 */
function ratesAtOutset(
  whole: ChainParts,
  up: readonly boolean[],
  when: When,
  { axis, elapsed }: RateOptions,
): (place: number, lasting: BoundedValue) => BoundedValue {
  const moments = elapsed > 0 ? [2e-8, 4e-8, 8e-8].map((share) => share * elapsed) : [1e-90, 1e-65, 1e-40];
  const { parts, exits } = passageFrom(elapsed > 0 ? atOnce(whole, axis) : whole, up);
  const scales = ([failed]: readonly number[]): number[] => [Math.max(failed, UNDERFLOW) / 30];
  const question = { ...when, parts, tallies: [{ kind: 'count', jumps: exits }] as const, scales };
  const failed = moments.map((moment) => talliesAt(question, along(when.times, axis, [moment]))[0]);
  return (place, lasting) =>
    limitOf(
      moments.map((moment, n) => {
        const { value, error } = ratio(pointOf(failed[n], place), lasting);
        const rounding = (value * 2 * Number.EPSILON * elapsed) / moment;
        return { value: -Math.log1p(-value) / moment, error: (error + rounding) / moment };
      }),
    );
}

/** Without the jumps that cannot come at once after the first. Where that has a finite density they add no hazard at 0. */
function atOnce(parts: ChainParts, axis: number): ChainParts {
  const isFirst = ({ from }: Jump): boolean => parts.initial[from] > 0;
  const canBeInstant = ({ law }: Jump): boolean => law.marginal([axis]).cells([Float64Array.of(0)])[0] > 0;
  if (parts.transitions.filter(isFirst).some(canBeInstant)) return parts;
  return { ...parts, transitions: parts.transitions.filter((jump) => isFirst(jump) || canBeInstant(jump)) };
}

/**
 * The limit at 0 of h + a tᵖ, from three times in a geometric row, by Aitken's extrapolation. Under a Weibull life it is
 * 0 for a shape above 1, and infinite for one below.
 */
function limitOf([near, middle, far]: readonly BoundedValue[]): BoundedValue {
  const [change, noise] = [middle.value - near.value, middle.error + near.error];
  if (Math.abs(change) <= 5 * noise) return { value: near.value, error: 2 * Math.abs(change) + noise };
  const shrinking = change / (far.value - middle.value);
  if (!(Math.abs(shrinking) < 1))
    return change < 0 ? { value: Infinity, error: 0 } : { ...near, error: near.value };
  const rest = (change * shrinking) / (1 - shrinking);
  if (rest >= 0.999 * near.value) return { value: 0, error: 0 };
  return { value: near.value - rest, error: Math.abs(rest) + noise };
}

function along(times: Times, axis: number, list: readonly number[]): Times {
  return times.map((own, u) => (u === axis ? list : own));
}

function pointOf({ values, errors }: Estimate, place: number): BoundedValue {
  return { value: values[place], error: errors[place] };
}
