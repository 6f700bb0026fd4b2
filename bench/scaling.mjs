// How the time and the memory change with the size, the threads and the job.
import { inNewProcess } from './process.mjs';
import { identityMinusKernel, race, showCase, showRatio, showTime, table, timed } from './timing.mjs';

/** A product or an inverse of dense random sequences, into `out`. */
export function contender(library, name, states, horizon, options = {}) {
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
    const times = race(Object.fromEntries(contenders), { rounds: 3, seconds: 0.03 });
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
      const times = race({ one, two }, { seconds: 0.1 });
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
      const each = race(
        {
          small: contender(library, name, 3, small),
          large: contender(library, name, 3, large),
        },
        { rounds: 2, seconds: 0.1 },
      );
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

export async function start({ release }) {
  const { folder } = await release('8652b04');
  const jobs = {
    '`convolve`': `const { convolve, MatrixSequence } = library;
     const a = MatrixSequence.ones({ horizon: [16, 16], rows: 2 });
     convolve(a, a);`,
    "a chain's `transitionFunction`": `const { MarkovRenewalChain } = library;
     const sojourn = { family: 'bivariate-poisson', alpha: 2, beta: 1, gamma: 1, shift: [1, 1] };
     const transitions = [{ from: 'a', to: 'b', probability: 1, sojourn }, { from: 'b', to: 'a', probability: 1, sojourn }];
     new MarkovRenewalChain({ states: ['a', 'b'], axes: ['x', 'y'], transitions }).transitionFunction([16, 16]);`,
  };
  // The process times itself, as its own launch varies by more than all this takes.
  const launch = (job, where) => () =>
    Number(
      inNewProcess(
        `const began = performance.now();
         const library = await import('markov-renewal');
         ${job}
         console.log(String(performance.now() - began));`,
        where,
      ),
    );
  const rows = Object.entries(jobs).map(([name, job]) => {
    const { ours, released } = race({ ours: launch(job), released: launch(job, folder) }, { rounds: 41 });
    return [name, showTime(ours), showTime(released)];
  });
  return table(['import and a first result at 16×16', 'ms', 'commit 8652b04'], rows);
}
