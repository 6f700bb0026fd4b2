export type { Sojourn, SojournModel } from './model.js';
