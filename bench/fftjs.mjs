// A truncated matrix convolution on fft.js, the fastest double-precision FFT on npm, as a careful user would write it:
// s² transforms, two real lines in each complex one, no transforms of padding or of dropped output, buffers reused.

/** Plans for two s×s sequences to `horizon`, and returns (a, b, out) => void over their data. */
export function planFftjs(FFT, states, horizon) {
  const shape = horizon.map((last) => last + 1);
  const sizes = shape.map((count) => Math.max(2, 2 ** Math.ceil(Math.log2(2 * count - 1))));
  const transforms = sizes.map((size) => new FFT(size));
  const [width, length, lineTransform] = [shape.at(-1), sizes.at(-1), transforms.at(-1)];
  const bins = length / 2 + 1;
  const strides = sizes.map((_, u) =>
    sizes.slice(u + 1, -1).reduce((product, size) => product * size, 2 * bins),
  );
  const planeSize = shape.length > 1 ? sizes[0] * strides[0] : 2 * bins;
  const entries = states * states;
  const [aHat, bHat, cHat] = [0, 1, 2].map(() => new Float64Array(entries * planeSize));
  const [input, output] = [0, 1].map(() => new Float64Array(2 * Math.max(...sizes)));

  /** Where the lines start in a plane, taking `counts[u]` of them along each axis but the last. */
  const offsets = (counts) =>
    counts.reduce(
      (all, count, u) => all.flatMap((at) => Array.from({ length: count }, (_, k) => at + k * strides[u])),
      [0],
    );
  const lines = offsets(shape.slice(0, -1)).flatMap((at, line) =>
    Array.from({ length: entries }, (_, e) => ({
      data: line * width * entries + e,
      plane: e * planeSize + at,
    })),
  );
  const columns = shape
    .slice(0, -1)
    .map((_, axis) =>
      offsets(shape.slice(0, -1).map((count, u) => (u < axis ? count : u === axis ? 1 : sizes[u]))),
    );

  function forwardLines(data, hat) {
    input.fill(0);
    for (let n = 0; n < lines.length; n += 2) {
      const [x, y] = [lines[n], lines[n + 1] ?? lines[n]];
      for (let k = 0; k < width; k++) {
        input[2 * k] = data[x.data + k * entries];
        input[2 * k + 1] = data[y.data + k * entries];
      }
      lineTransform.transform(output, input);
      for (let f = 0; f < 2 * bins; f += 2) {
        const g = f === 0 ? 0 : 2 * length - f;
        hat[y.plane + f] = (output[f + 1] + output[g + 1]) / 2;
        hat[y.plane + f + 1] = (output[g] - output[f]) / 2;
        hat[x.plane + f] = (output[f] + output[g]) / 2;
        hat[x.plane + f + 1] = (output[f + 1] - output[g + 1]) / 2;
      }
    }
  }

  function backwardLines(hat, data) {
    for (let n = 0; n < lines.length; n += 2) {
      const [x, y] = [lines[n], lines[n + 1] ?? lines[n]];
      for (let f = 0; f < 2 * bins; f += 2) {
        const g = f === 0 ? 0 : 2 * length - f;
        input[g] = hat[x.plane + f] + hat[y.plane + f + 1];
        input[g + 1] = hat[y.plane + f] - hat[x.plane + f + 1];
        input[f] = hat[x.plane + f] - hat[y.plane + f + 1];
        input[f + 1] = hat[x.plane + f + 1] + hat[y.plane + f];
      }
      lineTransform.inverseTransform(output, input);
      for (let k = 0; k < width; k++) {
        data[x.data + k * entries] = output[2 * k];
        data[y.data + k * entries] = output[2 * k + 1];
      }
    }
  }

  function transformColumns(hat, axis, isForward) {
    const [read, written] = isForward ? [shape[axis], sizes[axis]] : [sizes[axis], shape[axis]];
    const stride = strides[axis];
    input.fill(0);
    for (let plane = 0; plane < hat.length; plane += planeSize) {
      for (const offset of columns[axis]) {
        for (let at = plane + offset; at < plane + offset + 2 * bins; at += 2) {
          for (let k = 0; k < read; k++) {
            input[2 * k] = hat[at + k * stride];
            input[2 * k + 1] = hat[at + k * stride + 1];
          }
          if (isForward) transforms[axis].transform(output, input);
          else transforms[axis].inverseTransform(output, input);
          for (let k = 0; k < written; k++) {
            hat[at + k * stride] = output[2 * k];
            hat[at + k * stride + 1] = output[2 * k + 1];
          }
        }
      }
    }
  }

  function multiply() {
    cHat.fill(0);
    for (let from = 0; from < planeSize; from += 256) {
      const count = Math.min(256, planeSize - from);
      for (let e = 0; e < entries; e++) {
        for (let r = 0; r < states; r++) {
          const x = (e - (e % states) + r) * planeSize + from;
          const y = (r * states + (e % states)) * planeSize + from;
          for (let f = 0, z = e * planeSize + from; f < count; f += 2, z += 2) {
            cHat[z] += aHat[x + f] * bHat[y + f] - aHat[x + f + 1] * bHat[y + f + 1];
            cHat[z + 1] += aHat[x + f] * bHat[y + f + 1] + aHat[x + f + 1] * bHat[y + f];
          }
        }
      }
    }
  }

  return (a, b, out) => {
    forwardLines(a, aHat);
    forwardLines(b, bHat);
    for (let axis = shape.length - 2; axis >= 0; axis--)
      for (const hat of [aHat, bHat]) transformColumns(hat, axis, true);
    multiply();
    for (let axis = 0; axis < shape.length - 1; axis++) transformColumns(cHat, axis, false);
    backwardLines(cHat, out);
  };
}
