export type { ReadOptions } from './options.js';
export { readSpells, type Records } from './read-spells.js';
