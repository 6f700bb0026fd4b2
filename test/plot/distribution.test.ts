import { expect, it } from 'vitest';
import { plot } from '../../src/plot/index.js';

const distribution = {
  step: 100,
  mass: [0, 0, 0.2, 0.5, 0, 0.3, 0],
  value: 340,
  probabilities: [0.5],
  quantiles: [300],
};

it("a cost's distribution has a bar for each total, as high as its chance", () => {
  const svg = plot(distribution);
  expect(svg).toContain('Mean 340; 50% point 300.');
  const heights = Array.from(
    svg.matchAll(/d="M[\d.]+ ([\d.]+)L[^"]* ([\d.]+)Z"/g),
    ([, foot, top]) => foot - top,
  );
  expect(heights.map((height) => Number((height / heights[1] / 2).toFixed(2)))).toEqual([0.2, 0.5, 0.3]);
});

it('a long distribution is drawn in ranges, and a damaged one is refused', () => {
  const mass = Array.from({ length: 100_000 }, (_, k) => (k < 60_000 ? 0 : 1 / 40_000));
  const svg = plot({ step: 1, mass, value: 80_000, probabilities: [0.5], quantiles: [80_000] });
  expect(svg).toContain('Chance of each range of 500');
  expect(svg.length).toBeLessThan(100_000);
  expect(() => plot({ ...distribution, mass: [0.5, null] })).toThrow(/as warrantyDistribution gives it/);
});
