import { combinations, errorsOf, type OutputTable, timesOf } from '../formats/table.js';
import { scaleOver, valueScale, withInfinity } from './axis.js';
import { withLegend } from './legend.js';
import { drawBand, drawCurve, drawRules, type CurveValues } from './marks.js';
import { columnsFor, type DrawnPanels, drawPanels } from './panels.js';
import type { Rectangle } from './svg.js';

/**
 * A table on one clock: a curve for each name of the last category, and a panel for each name of the one before it.
 * Errors that are above the tolerance are drawn as bands.
 */
export function drawCurves(table: OutputTable, unit: string, panelWidth?: number): DrawnPanels {
  const { categories } = table;
  const [clock] = table.clocks;
  const [{ data }] = table.columns;
  const errors = table.converged === false ? errorsOf(table) : undefined;
  const bounds = errors && [-1, 1].map((sign) => data.map((value, at) => value + sign * errors[at]));

  const legend = categories.at(-1);
  const curves = legend?.names.length ?? 1;
  const titles = combinations(categories.slice(0, -1)).map((names) =>
    names.map((name) => `${categories[0].heading} ${name}`).join(),
  );
  const columns = columnsFor(titles.length);
  const usual = titles.length === 1 ? [620, 320] : [Math.max(180, 720 / columns), 210];
  const [width, height] = panelWidth ? [panelWidth, Math.round(0.7 * panelWidth)] : usual;
  const times = timesOf(clock);
  const last = times.reduce((most, time) => (time < Infinity ? time : most), 0);
  const finite = scaleOver(0, last || 1, width / 90, clock.isDiscrete);
  const x = times.includes(Infinity) ? withInfinity(finite, width) : finite;
  const y = valueScale([data, ...(bounds ?? [])], 5);

  const draw = (panel: number, box: Rectangle): string => {
    const area = { box, x, y };
    const marks = Array.from({ length: curves }, (_, n) => {
      const along =
        (all: Float64Array): CurveValues =>
        (index) =>
          all[(index * titles.length + panel) * curves + n];
      const band = bounds ? drawBand(area, times, along(bounds[0]), along(bounds[1]), n) : '';
      return band + drawCurve(area, times, along(data), n);
    });
    return drawRules(area) + marks.join('');
  };
  const panels = drawPanels({
    titles,
    columns,
    width,
    height,
    x: { name: clock.name, scale: x },
    y: { name: unit, scale: y },
    draw,
  });
  return legend ? { ...panels, ...withLegend(panels, legend.heading, legend.names) } : panels;
}
