// The paper's own comparison, at its sizes: direct against FFT, and the methods of inversion.
import { identityMinusKernel, race, showCase, showTime, table, timed } from './timing.mjs';

const HORIZONS = [[512], [32, 32], [128, 128]];
const METHODS = {
  convolve: ['direct', 'fft'],
  inverse: ['recurrence', 'series', 'newton', 'gauss-jordan'],
};

export function paperComparison(library) {
  const rows = HORIZONS.flatMap((horizon) =>
    // On the largest box, direct sums take the fallback seconds a call.
    (horizon === HORIZONS.at(-1) ? ['wasm'] : ['wasm', 'ts']).map((backend) => {
      const [a, b] = [1, 2].map((seed) => identityMinusKernel(library, 3, horizon, seed));
      const out = library.MatrixSequence.zeros({ horizon, rows: 3 });
      const contenders = [
        ...METHODS.convolve.map((method) => [
          method,
          timed(() => library.convolve(a, b, { backend, method, out })),
        ]),
        ...METHODS.inverse.map((method) => [
          method,
          timed(() => library.inverse(a, { backend, method, out })),
        ]),
      ];
      const times = race(Object.fromEntries(contenders), { rounds: 1, seconds: 0.1 });
      return [showCase(3, horizon), backend, ...Object.values(times).map(showTime)];
    }),
  );
  const header = Object.entries(METHODS).flatMap(([call, methods]) =>
    methods.map((method, n) => (n ? method : `${call}: ${method}`)),
  );
  return `Milliseconds a call:\n\n${table(['states; horizon', 'backend', ...header], rows)}`;
}
