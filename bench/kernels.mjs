// Each kernel in GFLOP/s, timed inside a real call. A complex FFT of n points counts 5n log₂ n, as FFTW counts it.
import { identityMinusKernel, median, race, showTime, table, timed } from './timing.mjs';

const fft = (length) => 5 * length * Math.log2(length);

function rowsFlops({ length, rowCount, entryCount }) {
  return rowCount * entryCount * fft(length);
}

/** For dense square matrices on two axes. A strip has two lanes. */
function stripsFlops({ axes: [{ length }], product: { rows, aSlots } }, strips) {
  return 2 * strips * (3 * aSlots * fft(length) + 8 * rows ** 3 * length);
}

/** For dense square matrices on one axis. */
function directFlops({ lineLength, rows }) {
  return rows ** 3 * lineLength ** 2;
}

const CASES = [
  ['FFT of rows, forward, with the copy in', 'forwardRows', rowsFlops, 3, [127, 127], 'fft'],
  ['FFT of rows, back, with the copy out', 'backwardRows', rowsFlops, 3, [127, 127], 'fft'],
  ['strips of 1 state: nearly all FFT', 'multiplyStrips', stripsFlops, 1, [255, 255], 'fft'],
  ['strips of 48 states: nine tenths pointwise product', 'multiplyStrips', stripsFlops, 48, [7, 7], 'fft'],
  ['direct convolution', 'convolveDirect', directFlops, 3, [2047], 'direct'],
  ['recurrence inversion', 'solveRecurrence', directFlops, 3, [2047], 'recurrence'],
];

export function kernelRates(internals) {
  const rounds = 1_000_000;
  const timePeak = timed(() => internals.peak(rounds, 1));
  const contenders = CASES.flatMap(([label, ...job]) =>
    ['wasm', 'ts'].map((backend) => [`${backend} ${label}`, rateOf(internals, backend, ...job)]),
  );
  const { peak, ...rates } = race(
    { peak: (seconds) => (24 * rounds) / 1e6 / timePeak(seconds), ...Object.fromEntries(contenders) },
    { rounds: 15, seconds: 0.05 },
  );
  const rows = CASES.map(([label]) => {
    const [wasm, ts] = [rates[`wasm ${label}`], rates[`ts ${label}`]];
    return [label, showTime(wasm), `${Math.round((100 * wasm) / peak)}%`, showTime(ts)];
  });
  return table(
    ['GFLOP/s', 'WASM', 'of peak', 'TS'],
    [['peak of f64x2 products and sums', showTime(peak), '', ''], ...rows],
  );
}

function rateOf(internals, backend, kernel, flopsOf, states, horizon, method) {
  const [a, b] = [1, 2].map((seed) => identityMinusKernel(internals, states, horizon, seed));
  const options = { backend, method, out: internals.MatrixSequence.zeros({ horizon, rows: states }) };
  const call = timed(() =>
    method === 'recurrence' ? internals.inverse(a, options) : internals.convolve(a, b, options),
  );
  const kernels = internals.kernelsOf(backend);
  return (seconds) => {
    const rates = [];
    kernels.run = (name, job, from, to, threads) => {
      const start = performance.now();
      Object.getPrototypeOf(kernels).run.call(kernels, name, job, from, to, threads);
      if (name === kernel) rates.push(flopsOf(job, to - from) / 1e6 / (performance.now() - start));
    };
    call(seconds);
    delete kernels.run;
    return median(rates);
  };
}
