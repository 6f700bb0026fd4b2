// Timing and inputs, for Node and browsers alike.
export function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function warmUp(call, seconds) {
  for (const end = performance.now() + 1000 * seconds; performance.now() < end;) call();
}

/** A contender: given some seconds, it returns the median milliseconds of a call. Quick calls are timed in batches. */
export function timed(call) {
  let batch = 0;
  const mean = (count) => {
    const start = performance.now();
    for (let n = 0; n < count; n++) call();
    return (performance.now() - start) / count;
  };
  return (seconds) => {
    if (batch === 0) {
      warmUp(call, seconds);
      batch = Math.ceil(2 / Math.max(mean(1), 0.01));
    }
    const times = [];
    for (const end = performance.now() + 1000 * seconds; times.length < 3 || performance.now() < end;) {
      times.push(mean(batch));
    }
    return median(times);
  };
}

/** The milliseconds of a single call. */
export function once(call) {
  const start = performance.now();
  call();
  return performance.now() - start;
}

/** The contenders take turns, so that a slow spell of the machine falls on all. Returns the median of each one's turns. */
export function race(contenders, { rounds = 3, seconds = 0.25 } = {}) {
  const entries = Object.entries(contenders).filter(([, contender]) => contender);
  const times = entries.map(() => []);
  for (let round = 0; round < rounds; round++)
    entries.forEach(([, contender], n) => times[n].push(contender(seconds)));
  return Object.fromEntries(entries.map(([name], n) => [name, median(times[n])]));
}

/** I − q for a random kernel q whose rows sum to 1, as the SciPy baseline makes it. `share` of its terms are not zero. */
export function identityMinusKernel({ MatrixSequence }, states, horizon, seed, share = 1) {
  const a = MatrixSequence.zeros({ horizon, rows: states });
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const sums = new Float64Array(states);
  const row = (at) => Math.floor(at / states) % states;
  for (let at = states * states; at < a.data.length; at++) {
    if (share === 1 || next() < share) sums[row(at)] += a.data[at] = next();
  }
  for (let at = states * states; at < a.data.length; at++) if (a.data[at] > 0) a.data[at] /= -sums[row(at)];
  for (let i = 0; i < states; i++) a.data[i * (states + 1)] = 1;
  return a;
}

export function showCase(states, horizon) {
  return `${states}; ${horizon.join('×')}`;
}

export function showTime(milliseconds) {
  return milliseconds === undefined ? '–' : String(Number(milliseconds.toPrecision(3)));
}

export function showRatio(ratio) {
  return Number.isFinite(ratio) ? `${ratio.toFixed(2)}×` : '–';
}

export function table(header, rows) {
  return [header, header.map((_, n) => (n === 0 ? '---' : '---:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
