export type { TimeVector } from './base/box.js';
export type { ByClock, ByName, ClockTimes } from './base/clocks.js';
export { type ErrorCode, MarkovRenewalError } from './base/errors.js';
export * from './algebra/index.js';
export * from './sojourn/index.js';
export * from './chain/index.js';
export * from './reliability/index.js';
