// Units that differ: a covariate stretches a life on all its clocks by exp(β g(x)).

export type CovariateEffect = 'linear' | 'log' | 'arrhenius' | 'factor';

/** One column's effect on a sojourn, whose own parameters are those at g(x) = 0, or at the first level. */
export interface Covariate {
  readonly name: string;
  /** g is x, log x, 11604.518 / (x + 273.15) for x in °C, or an indicator for each level after the first. */
  readonly effect: CovariateEffect;
  /** β: one number, or for a factor one for each level after the first. */
  readonly coefficients: readonly number[];
  /** Of a factor, the baseline first. */
  readonly levels?: readonly string[];
  /** The least and the greatest value seen. A value outside them gets a warning. */
  readonly range?: readonly number[];
  /** Coefficients on further parameters, such as `shape`, on the scale of their logarithm or logit. */
  readonly also?: Readonly<Record<string, readonly number[]>>;
}

/** A value for each covariate, by name. */
export type CovariateValues = Readonly<Record<string, number | string>>;

/** The reciprocal of Boltzmann's constant in eV per kelvin, so that β is an activation energy. */
const KELVIN_PER_EV = 11604.518;
const ZERO_CELSIUS = 273.15;

/** g(x), a number for each coefficient, of a value that the effect can take. */
export function termsOf(
  { effect, levels = [] }: Pick<Covariate, 'effect' | 'levels'>,
  value: number | string,
): number[] {
  if (effect === 'factor') return levels.slice(1).map((level) => Number(level === String(value)));
  const x = Number(value);
  if (effect === 'linear') return [x];
  return [effect === 'log' ? Math.log(x) : KELVIN_PER_EV / (x + ZERO_CELSIUS)];
}
