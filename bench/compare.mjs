// Dense products and inverses through the public API, with their results checked: against native code, and on the
// fallback.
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
  warmUp,
} from './timing.mjs';

/** Powers of two and other lengths, in cache and out of it, on one to three axes. */
const NATIVE_CASES = [
  [3, [512]], [2, [50_000]], [3, [100_000]], [3, [32, 32]], [2, [90, 70]], [3, [128, 128]],
  [3, [500, 300]], [6, [20, 700]], [16, [64, 64]], [4, [32, 32, 32]], [1, [1000, 1000]], [1, [700, 700]],
]; // prettier-ignore

/** No kernel or constant has been tuned on these. Keep it so: they show whether a gain is general. */
const UNTUNED_CASES = [[5, [3000]], [1, [300_000]], [2, [250, 40]], [8, [45, 60]], [3, [20, 14, 26]]]; // prettier-ignore

export const FALLBACK_CASES = [[3, [512]], [2, [20_000]], [3, [32, 32]], [1, [300, 200]], [8, [24, 24]], [2, [16, 16, 16]]]; // prettier-ignore

/** The contenders of one backend, once their results agree with fft.js and with the definition of an inverse. */
function checkedCase(library, FFT, [states, horizon], backend) {
  const { convolve, inverse, MatrixSequence } = library;
  const [a, b] = [1, 2].map((seed) => identityMinusKernel(library, states, horizon, seed));
  const out = MatrixSequence.zeros({ horizon, rows: states });
  const fftjs = planFftjs(FFT, states, horizon);
  fftjs(a.data, b.data, out.data);
  check(convolve(a, b, { backend }), out);
  check(convolve(a, inverse(a, { backend })), MatrixSequence.identity({ horizon, rows: states }));
  // The planning of a small case is much of its time, and takes thousands of calls to be optimised.
  if (out.data.length < 10_000) warmUp(() => inverse(a, { backend, out }), 0.5);
  return {
    convolve: timed(() => convolve(a, b, { backend, out })),
    inverse: timed(() => inverse(a, { backend, out })),
    fftjs: timed(() => fftjs(a.data, b.data, out.data)),
  };
}

function check(found, expected) {
  if (!found.data.every((value, at) => Math.abs(value - expected.data[at]) < 1e-12))
    throw new Error('Wrong result');
}

/** `peers` holds the native baselines that are installed. */
export function againstNative(library, FFT, peers) {
  const cases = [...NATIVE_CASES, ...UNTUNED_CASES];
  const results = cases.map((each) => {
    const { convolve, inverse } = checkedCase(library, FFT, each, 'wasm');
    const contenders = {
      wasm: convolve,
      fftw: peers.fftw?.(...each),
      scipy: peers.scipy?.('convolve', ...each),
      wasmInverse: inverse,
      scipyInverse: peers.scipy?.('inverse', ...each),
    };
    return race(contenders, { seconds: 0.15 });
  });
  return showComparison(cases, results);
}

/** The times of one of the FALLBACK_CASES, by contender. */
export function measureFallback(library, FFT, each) {
  const [wasm, ts] = ['wasm', 'ts'].map((backend) => checkedCase(library, FFT, each, backend));
  const contenders = {
    wasm: wasm.convolve,
    ts: ts.convolve,
    fftjs: ts.fftjs,
    wasmInverse: wasm.inverse,
    tsInverse: ts.inverse,
  };
  return race(contenders, { seconds: 0.08 });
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

/** `results` has the times of each of the cases. */
export function showComparison(cases, results) {
  const names = Object.keys(TIMES).filter((name) => name in results[0]);
  const times = table(
    ['states; horizon', ...names.map((name) => (name === 'wasm' ? 'convolve: ' : '') + TIMES[name])],
    results.map((result, n) => [showCase(...cases[n]), ...names.map((name) => showTime(result[name]))]),
  );
  const ratios = RATIOS.filter(([, theirs]) => theirs in results[0]).map(([label, theirs, ours]) => {
    const each = results.map((result) => result[theirs] / result[ours]);
    return [label, showRatio(geometricMean(each)), showRatio(Math.min(...each))];
  });
  return `Milliseconds a call:\n\n${times}\n\n${table(['speed', 'geometric mean', 'worst case'], ratios)}`;
}
