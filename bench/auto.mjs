// How near `auto` comes to the best named method, from tiny to large, dense, sparse and short.
import { identityMinusKernel, race, showCase, showRatio, showTime, table, timed } from './timing.mjs';

/** States, horizon, and the kernel: the share of its terms that are not zero, and its own horizon if shorter. */
const CASES = [
  [1, [8]], [3, [8]], [1, [100]], [3, [40]], [3, [128]], [1, [600]], [3, [3000]], [12, [60]],
  [3, [3, 3]], [1, [10, 10]], [3, [8, 8]], [2, [20, 20]], [8, [12, 12]], [3, [70, 70]], [2, [4, 4, 4]], [2, [12, 12, 12]],
  [3, [20_000], 0.0005], [3, [20_000], 0.02], [3, [100, 100], 0.002], [3, [100, 100], 0.03],
  [3, [20_000], 1, [4]], [3, [20_000], 1, [60]], [3, [20_000], 1, [600]], [3, [150, 150], 1, [3, 3]], [3, [150, 150], 1, [20, 20]],
]; // prettier-ignore

export function autoChoice(library, backend = 'wasm') {
  // The first cases take microseconds, and would otherwise time the compiler's warm-up.
  measure(library, backend, CASES.slice(0, 16));
  return measure(library, backend, CASES);
}

function measure(library, backend, cases) {
  const { convolve, inverse, MatrixSequence } = library;
  const ratios = [];
  const rows = cases.map(([states, horizon, share = 1, support = horizon]) => {
    const a = identityMinusKernel(library, states, support, 1, share);
    const b = identityMinusKernel(library, states, horizon, 2);
    const out = MatrixSequence.zeros({ horizon, rows: states });
    const calls = [
      [['direct', 'fft'], (method) => convolve(a, b, { backend, method, horizon, out })],
      [
        ['recurrence', 'series', 'newton', 'gauss-jordan'],
        (method) => inverse(a, { backend, method, horizon, out }),
      ],
    ];
    const cells = calls.flatMap(([methods, call]) => {
      const contenders = ['auto', ...methods].map((method) => [method, timed(() => call(method))]);
      const { auto, ...named } = race(Object.fromEntries(contenders), { rounds: 5, seconds: 0.012 });
      const [best, time] = Object.entries(named).sort(([, x], [, y]) => x - y)[0];
      ratios.push(auto / time);
      return [`${best} ${showTime(time)}`, showRatio(auto / time)];
    });
    const kernel =
      share < 1 ? `${100 * share}% of terms` : support === horizon ? 'dense' : `to ${support.join('×')}`;
    return [showCase(states, horizon), kernel, ...cells];
  });
  const header = ['states; horizon', 'kernel', 'best convolve, ms', 'auto', 'best inverse, ms', 'auto'];
  return `${table(header, rows)}\n\nAt worst, auto takes ${showRatio(Math.max(...ratios))} the best named method.`;
}
