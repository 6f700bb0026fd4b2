// The test lays library.mjs and probe.mjs beside this file.
import * as library from './library.mjs';
import * as probe from './probe.mjs';
import { compareThreads, firstCall } from './threads.mjs';

export const perform = (task, input) => ({ ...probe, compareThreads, firstCall })[task](library, input);
