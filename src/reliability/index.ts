export type { StartOptions } from './start.js';
