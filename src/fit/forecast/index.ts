export type { FleetUnits } from './fleet.js';
export { type Forecast, type ForecastCurves, forecast } from './forecast.js';
export type { FleetForecastOptions } from './options.js';
