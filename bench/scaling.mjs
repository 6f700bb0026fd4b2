// How the time and the memory change with the size, the threads and the job.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { identityMinusKernel, median, race, showCase, showRatio, showTime, table, timed } from './timing.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

function contender(library, name, states, horizon, options = {}) {
  const [a, b] = [1, 2].map((seed) => identityMinusKernel(library, states, horizon, seed));
  const settings = { ...options, out: library.MatrixSequence.zeros({ horizon, rows: states }) };
  return timed(
    name === 'convolve' ? () => library.convolve(a, b, settings) : () => library.inverse(a, settings),
  );
}

export function cliffs(library) {
  const sizes = [127, 128, ...Array.from({ length: 29 }, (_, n) => 100 + 7 * n), 256, 300].filter(
    (size) => size <= 300,
  );
  const rows = ['convolve', 'inverse'].map((name) => {
    const contenders = sizes.map((size) => [size, contender(library, name, 3, [size, size])]);
    const times = race(Object.fromEntries(contenders), { rounds: 5, seconds: 0.03 });
    const perPoint = sizes.map((size) => (1e6 * times[size]) / (size + 1) ** 2);
    const [least, most] = [Math.min(...perPoint), Math.max(...perPoint)];
    return [
      name,
      showRatio(times[128] / times[127]),
      `${showTime(least)} to ${showTime(most)}`,
      showRatio(most / least),
    ];
  });
  return table(['3 states', '128×128 against 127×127', 'ns a point, 100×100 to 300×300', 'spread'], rows);
}

export function threads(library) {
  const cases = [
    [3, [1_000_000]],
    [3, [700, 700]],
    [16, [100, 100]],
    [4, [48, 48, 48]],
    [1, [2000, 2000]],
  ];
  const rows = cases.map(([states, horizon]) => [
    showCase(states, horizon),
    ...['convolve', 'inverse'].flatMap((name) => {
      const [one, two] = [1, 2].map((count) => contender(library, name, states, horizon, { threads: count }));
      const times = race({ one, two });
      return [showTime(times.one), showRatio(times.one / times.two)];
    }),
  ]);
  return table(['states; horizon', 'convolve, ms', 'two threads', 'inverse, ms', 'two threads'], rows);
}

export function mainJob(library, model) {
  const horizon = [512, 512];
  const [a, b] = [1, 2].map((seed) => identityMinusKernel(library, 3, horizon, seed));
  const times = race(
    {
      job: timed(() => {
        const chain = new library.MarkovRenewalChain(model);
        return [
          chain.transitionFunction(horizon),
          chain.renewalFunction(horizon),
          chain.firstPassageCdf(horizon),
        ];
      }),
      reused: contender(library, 'convolve', 3, horizon),
      fresh: timed(() => library.convolve(a, b)),
    },
    { rounds: 5 },
  );
  return table(
    ['at 512×512', 'ms', 'the job takes'],
    [
      ["P, U and G of the paper's chain, from the model", showTime(times.job), ''],
      ['a dense `convolve` into `out`', showTime(times.reused), showRatio(times.job / times.reused)],
      ['a dense `convolve` into a new sequence', showTime(times.fresh), showRatio(times.job / times.fresh)],
    ],
  );
}

/** A ring of 50 states, each with a step forward and a way back to the first. */
export function manyStates({ MarkovRenewalChain, reliability }) {
  const states = Array.from({ length: 50 }, (_, i) => `s${i}`);
  const sojourn = (i) => ({
    family: 'bivariate-poisson',
    alpha: 2 + i / 25,
    beta: 1,
    gamma: 1,
    shift: [1, 1],
  });
  const transitions = states.slice(0, -1).flatMap((from, i) => [
    { from, to: states[i + 1], probability: 0.9, sojourn: sojourn(i) },
    { from, to: 's0', probability: 0.1, sojourn: sojourn(i) },
  ]);
  transitions.push({ from: 's49', to: 's0', probability: 1, sojourn: sojourn(49) });
  const horizon = [256, 256];
  const ask = (question) =>
    timed(() => question(new MarkovRenewalChain({ states, axes: ['x', 'y'], transitions })));
  const times = race(
    {
      'one row of P': ask((chain) => chain.transitionFunction(horizon, { from: 's0' })),
      'one column of G': ask((chain) => chain.firstPassageCdf(horizon, { to: 's49' })),
      reliability: ask((chain) => reliability(chain, { up: states.slice(0, -1), horizon })),
    },
    { rounds: 1 },
  );
  const rows = Object.entries(times).map(([question, time]) => [question, showTime(time)]);
  return table(['50 states, 99 transitions, 256×256', 'ms'], rows);
}

function inNewProcess(source) {
  return execFileSync(process.execPath, ['--input-type=module', '--eval', source], {
    cwd: ROOT,
    encoding: 'utf8',
  });
}

/** The resident memory that an inverse adds to its input and result, as a multiple of the result. It keeps its peak. */
function workingMemory(states, horizon) {
  return Number(
    inNewProcess(`
      import * as library from 'markov-renewal';
      import { identityMinusKernel } from './bench/timing.mjs';
      const [a, out] = [1, 2].map((seed) => identityMinusKernel(library, ${states}, [${horizon}], seed));
      const before = process.memoryUsage.rss();
      library.inverse(a, { out });
      console.log((process.memoryUsage.rss() - before) / out.data.byteLength);`),
  );
}

export function growth(library) {
  const pairs = [
    [[99_999], [999_999]],
    [
      [315, 315],
      [999, 999],
    ],
    [
      [45, 45, 45],
      [98, 98, 98],
    ],
  ];
  const rows = pairs.map(([small, large]) => {
    const times = ['convolve', 'inverse'].map((name) => {
      const each = race({
        small: contender(library, name, 3, small),
        large: contender(library, name, 3, large),
      });
      return showRatio(each.large / each.small);
    });
    const points = (horizon) => horizon.reduce((count, last) => count * (last + 1), 1);
    const memory = [small, large].map((horizon) => workingMemory(3, horizon));
    const grown = (memory[1] * points(large)) / (memory[0] * points(small));
    return [
      `${showCase(3, small)} to ${large.join('×')}`,
      ...times,
      showRatio(grown),
      memory.map(showRatio).join(', '),
    ];
  });
  return table(
    [
      'ten times the points',
      'convolve, time',
      'inverse, time',
      'inverse, memory',
      'working memory over result',
    ],
    rows,
  );
}

export function start() {
  const sources = [
    '',
    `import { MarkovRenewalChain } from 'markov-renewal';
     const sojourn = { family: 'bivariate-poisson', alpha: 2, beta: 1, gamma: 1, shift: [1, 1] };
     const transitions = [{ from: 'a', to: 'b', probability: 1, sojourn }, { from: 'b', to: 'a', probability: 1, sojourn }];
     new MarkovRenewalChain({ states: ['a', 'b'], axes: ['x', 'y'], transitions }).transitionFunction([16, 16]);`,
    `import { convolve, MatrixSequence } from 'markov-renewal';
     const a = MatrixSequence.ones({ horizon: [16, 16], rows: 2 });
     convolve(a, a);`,
  ];
  const times = sources.map(() => []);
  for (let round = 0; round < 25; round++) {
    sources.forEach((source, n) => {
      const began = performance.now();
      inNewProcess(source);
      times[n].push(performance.now() - began);
    });
  }
  const [empty, chain, product] = times.map(median);
  return table(
    ['import and a first result at 16×16', 'ms over an empty process'],
    [
      ['`convolve`', showTime(product - empty)],
      ["a chain's `transitionFunction`", showTime(chain - empty)],
    ],
  );
}
