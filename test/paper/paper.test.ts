import { algebraRows } from './algebra-rows.js';
import { chainRows } from './chain-rows.js';
import { testRows } from './rows.js';

testRows('paper.md', { ...algebraRows, ...chainRows });
