/** The smallest of 1, 2 and 5 times a power of ten that is at least `value`. */
export function roundUp(value: number): number {
  const power = Math.floor(Math.log10(value));
  return [1, 2, 5, 10, 20].map((digit) => Number(`${digit}e${power}`)).find((x) => x >= value) ?? value;
}
