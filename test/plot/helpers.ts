// A figure, read back as a person or a viewer would read it.
import { inflateSync } from 'node:zlib';
import { expect } from 'vitest';

const unescaped = (text) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
export const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => unescaped(text));

/** The names of the elements, once it is clear that they nest and that no markup is left between them. */
export function elementsOf(svg) {
  const open = [];
  const names = new Set();
  const rest = svg.replace(/<(\/?)(\w+)(?: [\w:-]+="[^"<]*")*(\/?)>/g, (_, closes, name, isEmpty) => {
    names.add(name);
    if (closes) expect(open.pop()).toBe(name);
    else if (!isEmpty) open.push(name);
    return '';
  });
  expect(open).toEqual([]);
  expect(rest).not.toMatch(/[<>]|&(?!#\d+;)|[^\P{Cc}\n]/u);
  expect(svg.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined|Infinity/);
  return names;
}

/** From a place to a value, as a reader would go by the first and last labels of an axis. */
function reading(svg, anchor, coordinate, offset) {
  const pattern = new RegExp(
    `<text x="(.*?)" y="(.*?)" text-anchor="${anchor}" font-size="11".*?>(.*?)<`,
    'g',
  );
  const ticks = [...svg.matchAll(pattern)].map((tick) => [
    tick[coordinate] - offset,
    +tick[3].replace(',', ''),
  ]);
  const [[p, a], [q, b]] = [ticks[0], ticks.at(-1)];
  return (place) => a + ((place - p) * (b - a)) / (q - p);
}

export function pointsOf(svg) {
  const [x, y] = [reading(svg, 'middle', 1, 0), reading(svg, 'end', 2, 4)];
  const points = /<path d="M(.*?)"/.exec(svg)[1].split('L');
  return points.map((point) => point.split(' ')).map(([across, down]) => [x(across), y(down)]);
}

export function imageOf(svg) {
  const png = Buffer.from(/base64,([^"]*)/.exec(svg)[1], 'base64');
  const chunks = {};
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    chunks[png.toString('latin1', at + 4, at + 8)] = png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
  }
  const [width, height] = [0, 4].map((at) => chunks.IHDR.readUInt32BE(at));
  const rows = inflateSync(chunks.IDAT);
  expect(rows).toHaveLength(height * (width + 1));
  /** At these shares of the way across and up. */
  return (across, up) => {
    const index = rows[Math.floor((1 - up) * height) * (width + 1) + 1 + Math.floor(across * width)];
    return chunks.PLTE.toString('hex', 3 * index, 3 * index + 3);
  };
}
