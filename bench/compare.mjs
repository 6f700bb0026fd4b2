// The main table: every contender on the same cases, through the public API, with its results checked.
import { planFftjs } from './fftjs.mjs';
import {
  geometricMean,
  identityMinusKernel,
  race,
  showCase,
  showRatio,
  showTime,
  table,
  timed,
} from './timing.mjs';

export const CASES = [
  [3, [512]],
  [3, [100_000]],
  [3, [32, 32]],
  [3, [128, 128]],
  [3, [500, 300]],
  [16, [64, 64]],
  [4, [32, 32, 32]],
  [1, [1000, 1000]],
];

/** The times of one case, by contender. `peers` holds the native baselines that are installed. */
export function measureCase(library, FFT, [states, horizon], peers = {}) {
  const { convolve, inverse, MatrixSequence } = library;
  const [a, b] = [1, 2].map((seed) => identityMinusKernel(library, states, horizon, seed));
  const out = MatrixSequence.zeros({ horizon, rows: states });
  const fftjs = planFftjs(FFT, states, horizon);

  fftjs(a.data, b.data, out.data);
  const identity = MatrixSequence.identity({ horizon, rows: states });
  for (const backend of ['wasm', 'ts']) {
    check(convolve(a, b, { backend }), out);
    check(convolve(a, inverse(a, { backend })), identity);
  }
  const contenders = {
    wasm: timed(() => convolve(a, b, { backend: 'wasm', out })),
    fftw: peers.fftw?.(states, horizon),
    scipy: peers.scipy?.('convolve', states, horizon),
    ts: timed(() => convolve(a, b, { backend: 'ts', out })),
    fftjs: timed(() => fftjs(a.data, b.data, out.data)),
    wasmInverse: timed(() => inverse(a, { backend: 'wasm', out })),
    scipyInverse: peers.scipy?.('inverse', states, horizon),
    tsInverse: timed(() => inverse(a, { backend: 'ts', out })),
  };
  return race(contenders, { rounds: 5, seconds: 0.15 });
}

function check(found, expected) {
  if (!found.data.every((value, at) => Math.abs(value - expected.data[at]) < 1e-12))
    throw new Error('Wrong result');
}

const TIMES = {
  wasm: 'WASM',
  ts: 'TS',
  fftjs: 'fft.js',
  scipy: 'SciPy',
  fftw: 'FFTW',
  wasmInverse: 'inverse: WASM',
  tsInverse: 'TS',
  scipyInverse: 'SciPy',
};

const RATIOS = [
  ['`convolve` against FFTW', 'fftw', 'wasm'],
  ['`convolve` against SciPy', 'scipy', 'wasm'],
  ['`inverse` against SciPy', 'scipyInverse', 'wasmInverse'],
  ['`convolve`, WASM against TS', 'ts', 'wasm'],
  ['`inverse`, WASM against TS', 'tsInverse', 'wasmInverse'],
  ['`convolve`, TS against fft.js', 'fftjs', 'ts'],
];

/** `results` has the times of each of the CASES. */
export function showComparison(results) {
  const names = Object.keys(TIMES).filter((name) => name in results[0]);
  const times = table(
    ['states; horizon', ...names.map((name) => (name === 'wasm' ? 'convolve: ' : '') + TIMES[name])],
    results.map((result, n) => [showCase(...CASES[n]), ...names.map((name) => showTime(result[name]))]),
  );
  const ratios = RATIOS.filter(([, theirs]) => theirs in results[0]).map(([label, theirs, ours]) => {
    const each = results.map((result) => result[theirs] / result[ours]);
    return [label, showRatio(geometricMean(each)), showRatio(Math.min(...each))];
  });
  return `Milliseconds a call:\n\n${times}\n\n${table(['speed', 'geometric mean', 'worst case'], ratios)}`;
}
