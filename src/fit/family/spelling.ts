// A discrete Weibull law is searched in its scale, but written with q = exp(−scale^(−β)) where a double holds that.
import type { SojournModel } from '../../sojourn/model.js';
import type { Vector } from '../optimise/matrices.js';
import { type Form, type Free, freeAt, type KeyPath, valueAt } from './form.js';

/** How a fitted law is written. */
export interface Spelling {
  readonly model: SojournModel;
  readonly estimates: readonly (Free & { readonly estimate: number })[];
  /** The same parameters at another point, for differences: q − 1 stands for q. */
  near(point: Vector): number[];
}

type SpelledLaw = Record<string, number>;

/** `failures` is the number of finished spells behind the fit. */
export function spellingOf(form: Form, point: Vector, failures: number): Spelling {
  const model = form.model(point);
  const lawAt = (whole: SojournModel, path: KeyPath): SpelledLaw =>
    valueAt(whole, path.slice(0, -1)) as SpelledLaw;
  const logQ = ({ scale, beta }: SpelledLaw): number => -(scale ** -beta);
  // log q has a relative standard error of 1 / √failures or more. Rounding q may cost a tenth of that.
  const leastGap = 10 * (Number.EPSILON / 4) * Math.sqrt(failures);
  const isQ = form.free.map(
    ({ path }) =>
      !('covariates' in model) &&
      path.at(-1) === 'scale' &&
      valueAt(lawAt(model, path), ['family']) === 'discrete-weibull' &&
      -logQ(lawAt(model, path)) > leastGap,
  );
  const estimates = form.free.map((free, n) => {
    const { path } = free;
    if (!isQ[n]) return { ...free, estimate: valueAt(model, path) as number };
    const law = lawAt(model, path);
    law.q = Math.exp(logQ(law));
    delete law.scale;
    return { ...freeAt([...path.slice(0, -1), 'q']), estimate: law.q };
  });
  return {
    model,
    estimates,
    near(other) {
      const moved = form.model(other);
      return form.free.map(({ path }, n) =>
        isQ[n] ? Math.expm1(logQ(lawAt(moved, path))) : (valueAt(moved, path) as number),
      );
    },
  };
}
