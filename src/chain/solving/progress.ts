import type { Settings } from '../../algebra/options.js';

/** Settings for steps run in order, each reporting within its own share of the whole, so that progress only rises. */
export function stages(settings: Settings, weights: readonly number[]): Settings[] {
  const { onProgress } = settings;
  const total = weights.reduce((a, b) => a + b, 0);
  let done = 0;
  return weights.map((weight) => {
    const before = done;
    done += weight;
    if (!onProgress) return settings;
    return {
      ...settings,
      onProgress: (fraction: number) => onProgress((before + fraction * weight) / total),
    };
  });
}

/** `stages` for `count` steps of the same size. */
export function equalStages(settings: Settings, count: number): Settings[] {
  return stages(settings, new Array<number>(count).fill(1));
}

/** Settings for a step too short to report. */
export function silent(settings: Settings): Settings {
  return { ...settings, onProgress: undefined };
}
