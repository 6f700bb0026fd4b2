// The entry `markov-renewal/plot`.
import type { MatrixSequence, SequenceData } from '../algebra/sequence.js';
import { unexpected } from '../base/errors.js';
import type { FitCheck } from '../fit/check/result.js';
import type { Forecast } from '../fit/forecast/index.js';
import { CHECK } from './check.js';
import { type CostDistribution, DISTRIBUTION } from './distribution.js';
import { FORECAST } from './forecast.js';
import { frame } from './frame.js';
import { checkOptions, type PlotKind, type PlotOptions } from './kind.js';
import { MEASURE, type MeasureAtTimes, SEQUENCE, SURFACE, type Surface } from './sequences.js';

export type { PlotOptions };

/** What `plot` draws. */
export type Plottable =
  MatrixSequence | SequenceData | Surface | MeasureAtTimes | FitCheck | Forecast | CostDistribution;

/** The first that fits is taken: a forecast has the keys of a measure too. */
const KINDS: readonly PlotKind[] = [SEQUENCE, SURFACE, FORECAST, DISTRIBUTION, MEASURE, CHECK];

/** A figure of a result, as an SVG document that needs no other file. */
export function plot(result: Plottable, options: PlotOptions = {}): string {
  const isObject = typeof result === 'object' && result !== null;
  const kind = KINDS.find(({ keys }) => isObject && keys.every((key) => key in result));
  if (!kind) throw unexpected('result', result, KINDS.map(({ name }) => name).join(', or '));
  const given = checkOptions(options, kind);
  const figure = kind.draw(result, given);
  return frame({ ...figure, title: given.title ?? figure.title });
}
