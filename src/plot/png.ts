// A PNG with a palette: https://www.w3.org/TR/png/. A heat map drawn as rectangles would be a thousand times larger.
// The browser build of fflate serves everywhere; the default one loads Node's worker threads.
import { zlibSync } from 'fflate/browser';
import { base64, latin1 } from '../formats/bytes.js';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
/** Eight bits a pixel, which index a palette; the standard compression and filters; no interlacing. */
const PIXEL_FORMAT = [8, 3, 0, 0, 0];

/** `pixels` holds an index into `palette` for each pixel, row by row from the top. */
export function pngDataUrl(
  width: number,
  pixels: Uint8Array,
  palette: readonly (readonly number[])[],
): string {
  const height = pixels.length / width;
  // Each row starts with its filter: 0, for none.
  const rows = new Uint8Array(height * (width + 1));
  for (let y = 0; y < height; y++) rows.set(pixels.subarray(y * width, (y + 1) * width), y * (width + 1) + 1);
  const file = [
    ...latin1(SIGNATURE),
    ...chunk('IHDR', [...bigEndian(width), ...bigEndian(height), ...PIXEL_FORMAT]),
    ...chunk('PLTE', palette.flat()),
    ...chunk('IDAT', zlibSync(rows, { level: 9 })),
    ...chunk('IEND', []),
  ];
  return `data:image/png;base64,${base64(Uint8Array.from(file))}`;
}

function chunk(type: string, data: readonly number[] | Uint8Array): number[] {
  const body = [...latin1(type), ...data];
  return [...bigEndian(data.length), ...body, ...bigEndian(crc32(body))];
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function crc32(bytes: readonly number[]): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}
