// A threshold and a cure share, each added to any family as more coordinates.
import { show, unexpected } from '../../base/errors.js';
import { sum } from '../../math/lists.js';
import type { SojournModel } from '../../sojourn/model.js';
import { type Form, freeAt, unshifted } from './form.js';
import { fromLeast, fromZeroTo } from './parameters.js';
import type { Sample } from './sample.js';

const isGiven = (form: Form, key: keyof SojournModel): boolean =>
  form.model(form.kinds.map(() => 1))[key] !== undefined;

/** A `shift` on each clock. `units` are typical durations on them. One that the family gives stays fixed. */
export function withThreshold(form: Form, units: readonly number[]): Form {
  if (isGiven(form, 'shift')) return form;
  if (!form.continuous.every(Boolean)) {
    const expected = `left out for the discrete family ${show(form.name)}; give it a "shift", and compare the fits`;
    throw unexpected('options.threshold', true, expected, 'UNSUPPORTED');
  }
  const scales = units.map((unit) => fromLeast(0, unit));
  const count = form.kinds.length;
  const shortest = (sample: Sample, u: number): number =>
    sample.reduce(
      (least, { duration, finished }) => (finished && duration[u] < least ? duration[u] : least),
      Infinity,
    );
  return {
    ...form,
    kinds: [...form.kinds, ...scales.map(({ kind }) => kind)],
    free: [...form.free, ...units.map((_, u) => freeAt(units.length > 1 ? ['shift', u] : ['shift']))],
    model(point) {
      const shift = scales.map(({ value }, u) => value(point[count + u]));
      return { ...form.model(point.slice(0, count)), shift: shift.length > 1 ? shift : shift[0] };
    },
    // The likelihood always rises towards the first failure in the end, so one search starts well short of it.
    starts: (sample) =>
      [0.3, 0.9].flatMap((share) => {
        const shift = units.map((unit, u) => share * Math.min(shortest(sample, u), 1e3 * unit));
        return form
          .starts(unshifted(sample, shift))
          .map((start) => [...start, ...shift.map((by, u) => scales[u].of(by))]);
      }),
  };
}

/** A `cure`. One that the family gives stays fixed. */
export function withCure(form: Form): Form {
  if (isGiven(form, 'cure')) return form;
  const { kind, value, of } = fromZeroTo(1);
  const count = form.kinds.length;
  return {
    ...form,
    kinds: [...form.kinds, kind],
    free: [...form.free, freeAt(['cure'], 'logit')],
    model: (point) => ({ ...form.model(point.slice(0, count)), cure: value(point[count]) }),
    // Either most suspensions are of units that will never fail, or few are.
    starts(sample) {
      const running =
        sum(sample.map(({ weight, finished }) => (finished ? 0 : weight))) /
        sum(sample.map(({ weight }) => weight));
      return [1 - Math.min(0.1, (1 - running) / 2), 0.1].flatMap((cured) => {
        const rest = sample.map((item) =>
          item.finished ? item : { ...item, weight: item.weight * (1 - cured) },
        );
        return form.starts(rest).map((start) => [...start, of(Math.max(cured * running, 0.01))]);
      });
    },
  };
}
