// Long lists of times, and a time's place among them.

/** As `Float64Array.from`, which takes several times as long. */
export function columnOf<T>(items: readonly T[], read: (item: T) => number): Float64Array {
  const column = new Float64Array(items.length);
  for (let n = 0; n < items.length; n++) column[n] = read(items[n]);
  return column;
}

/** Ascending, and each once. */
export function distinct(values: ArrayLike<number>): Float64Array {
  const sorted = new Float64Array(values).sort();
  let count = 0;
  for (let n = 0; n < sorted.length; n++) {
    if (count === 0 || sorted[n] > sorted[count - 1]) sorted[count++] = sorted[n];
  }
  return sorted.subarray(0, count);
}

/**
 * How many of some distinct, ascending, finite times are at most a given one. Even buckets narrow the search to a step
 * or two, where a bisection of the whole would mispredict half of its seventeen.
 */
export function ranksAmong(times: Float64Array): (time: number) => number {
  const [first, last] = [times[0], times[times.length - 1]];
  if (times.length < 2) return (time) => (time >= first ? 1 : 0);
  const scale = times.length / (last - first);
  const starts = new Int32Array(times.length + 2);
  for (let n = 0; n < times.length; n++) starts[Math.floor((times[n] - first) * scale) + 1]++;
  for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  return (time) => {
    if (!(time >= first)) return 0;
    if (time >= last) return times.length;
    const bucket = Math.floor((time - first) * scale);
    let low = starts[bucket];
    for (let high = starts[bucket + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      if (times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}

/** All of the items, or about so many of them. Multiples of the golden ratio fall in with no period of the rows. */
export function someOf<T>(items: readonly T[], most: number): T[] {
  const share = most / items.length;
  return items.filter((_, n) => {
    const turns = n * 0.6180339887498949;
    return turns - Math.floor(turns) < share;
  });
}
