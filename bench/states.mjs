// Sparse chains of many states: the time in dense 3-state products on the same box, and the memory.
import { inNewProcess } from './process.mjs';
import { contender } from './scaling.mjs';
import { once, race, showRatio, showTime, table } from './timing.mjs';

/** One of five laws whose tails reach past every horizon here. */
function sojourn(n, axes) {
  const clock = (mean) => ({ family: 'discrete-weibull', q: 1 - 1 / mean, beta: 0.6 });
  const margins = [clock(4 + (n % 5)), clock(5)];
  return axes === 1 ? margins[0] : { family: 'independent', margins };
}

function modelOf(count, axes, movesFrom) {
  const states = Array.from({ length: count }, (_, i) => `s${i}`);
  const transitions = states.flatMap((from, i) =>
    movesFrom(i).map((j, n, moves) => ({
      from,
      to: states[j],
      probability: 1 / moves.length,
      sojourn: sojourn(i + n, axes),
    })),
  );
  return { states, axes: ['x', 'y'].slice(0, axes), transitions };
}

export const MODELS = {
  /** Two or three transitions a state. */
  ring: (count, axes) =>
    modelOf(count, axes, (i) => [1, count - 3, 7].slice(0, 2 + (i % 2)).map((move) => (i + move) % count)),
  /** A walk on a square of states, which fills in under elimination. */
  grid: (count, axes) => {
    const side = Math.sqrt(count);
    const isNeighbour = (i, j) => j >= 0 && j < count && Math.abs((j % side) - (i % side)) <= 1;
    return modelOf(count, axes, (i) => [i - side, i - 1, i + 1, i + side].filter((j) => isNeighbour(i, j)));
  },
};

/** Each asks a new chain, so that nothing is kept from the call before. */
export function questions(library, model, horizon) {
  const up = model.states.filter((_, i) => i % 10 < 9);
  const ask = (question) => () => question(new library.MarkovRenewalChain(model));
  return {
    availability: ask((chain) => library.availability(chain, { up, horizon })),
    reliability: ask((chain) => library.reliability(chain, { up, horizon })),
    'a row of P': ask((chain) => chain.transitionFunction(horizon, { from: 's0' })),
    'a column of G': ask((chain) => chain.firstPassageCdf(horizon, { to: 's9' })),
  };
}

function productsAState(library) {
  const horizon = [128, 128];
  const rows = [20, 100].map((count) => {
    const calls = Object.entries(questions(library, MODELS.ring(count, 2), horizon));
    const contenders = Object.fromEntries(calls.map(([name, call]) => [name, () => once(call)]));
    const { product, ...times } = race(
      { product: contender(library, 'convolve', 3, horizon), ...contenders },
      { rounds: 5, seconds: 0.1 },
    );
    return [count, ...Object.values(times).map((time) => (time / product / count).toFixed(2))];
  });
  return table(
    ['products a state at 128×128; states', 'availability', 'reliability', 'a row of P', 'a column of G'],
    rows,
  );
}

/** The availability in a new process: its milliseconds, and the MiB that it adds to the peak of resident memory. */
function measure(kind, count, horizon) {
  return JSON.parse(
    inNewProcess(`
      import * as library from 'markov-renewal';
      import { peakMemory } from './bench/process.mjs';
      import { MODELS, questions } from './bench/states.mjs';
      import { once } from './bench/timing.mjs';
      questions(library, MODELS.ring(12, ${horizon.length}), [${horizon.map(() => 40)}]).availability();
      const { availability } = questions(library, MODELS.${kind}(${count}, ${horizon.length}), [${horizon}]);
      const before = process.memoryUsage.rss();
      const time = once(availability);
      console.log(JSON.stringify({ time, memory: (peakMemory() - before) / 2 ** 20 }));`),
  );
}

function largeJobs() {
  const cases = [['ring', 200, [100, 100], 20], ['ring', 2000, [100, 100], 200], ['ring', 2000, [3650], 200], ['grid', 900, [64, 64]], ['grid', 900, [3650]]]; // prettier-ignore
  const rows = cases.map(([kind, count, horizon, tenth]) => {
    const { time, memory } = measure(kind, count, horizon);
    const smaller = tenth && measure(kind, tenth, horizon);
    return [
      `${kind} of ${count}; ${horizon.join('×')}`,
      showTime(time),
      showTime(memory),
      showRatio(time / smaller?.time),
      showRatio(memory / smaller?.memory),
    ];
  });
  return table(
    ['availability: states; horizon', 'ms', 'MiB', 'time over a tenth of the states', 'memory'],
    rows,
  );
}

export function manyStates({ library }) {
  return `${productsAState(library)}\n\n${largeJobs()}`;
}
