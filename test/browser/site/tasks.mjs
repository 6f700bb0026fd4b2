// The test lays library.mjs and probe.mjs beside this file.
import * as library from './library.mjs';
import * as probe from './probe.mjs';
import { compareThreads } from './threads.mjs';

export const perform = (task, input) => ({ ...probe, compareThreads })[task](library, input);
