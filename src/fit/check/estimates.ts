// The data's own estimates, with their 95% confidence limits.

/** An entry for each time asked for. It is `NaN` where the records cannot tell, as beyond their end. */
export interface Estimates {
  readonly value: number[];
  readonly standardError: number[];
  /** 95% confidence limits. */
  readonly lower: number[];
  readonly upper: number[];
}

export type PointEstimate = { readonly [Key in keyof Estimates]: number };
export type MeasuredValue = Pick<PointEstimate, 'value' | 'standardError'>;

export const UNKNOWN: MeasuredValue = { value: NaN, standardError: NaN };

/** The normal quantile of 97.5%. */
export const Z = 1.959963984540054;

/** Limits that are symmetric in log(−log p), and so stay between 0 and 1. */
export function probabilityLimits({ value: found, standardError }: MeasuredValue): PointEstimate {
  const value = Math.min(Math.max(found, 0), 1);
  if (value === 0 || value === 1) return { value, standardError, lower: value, upper: value };
  const factor = Math.exp((Z * standardError) / (value * -Math.log(value)));
  return { value, standardError, lower: value ** factor, upper: value ** (1 / factor) };
}

/** Limits that are symmetric in the logarithm, and so stay above 0. */
export function meanLimits({ value, standardError }: MeasuredValue): PointEstimate {
  const factor = value === 0 ? 1 : Math.exp((Z * standardError) / value);
  return { value, standardError, lower: value / factor, upper: value * factor };
}

export function collect(estimates: readonly PointEstimate[]): Estimates {
  const column = (key: keyof PointEstimate): number[] => estimates.map((estimate) => estimate[key]);
  return {
    value: column('value'),
    standardError: column('standardError'),
    lower: column('lower'),
    upper: column('upper'),
  };
}
