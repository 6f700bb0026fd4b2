export type { Sojourn, SojournInput, SojournModel } from './model.js';
