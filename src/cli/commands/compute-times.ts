// `compute --times`: a measure at every combination of listed times, with its errors.
import { noticesOf } from '../../base/notice.js';
import { sequenceTable } from '../../formats/table.js';
import type { MarkovRenewalChain, MeasureSurface } from '../../index.js';
import { NOT_CONVERGED } from '../answer.js';
import { byClockName, inClockOrder, readPerClockOrNone } from '../per-clock.js';
import type { Tabular } from '../tabular.js';
import { splitAssignment } from '../values.js';
import { mistake } from '../messages.js';
import { type ComputeJob, requestOf, titleOf } from './compute-request.js';

type GivenTimes = readonly (readonly (number | null)[])[];

/** One flag for each clock, in the model's order or by name, as in months=12,24,36. */
export function readTimes(texts: readonly string[], chain: MarkovRenewalChain): GivenTimes {
  const lists = texts.map(splitAssignment);
  const names = lists.flatMap(({ subject }) => subject ?? []);
  if (lists.length !== chain.axes.length || ![0, lists.length].includes(new Set(names).size)) {
    const sample = chain.axes.map(({ name }) => `--times ${name}=1,2,3`).join(' ');
    throw mistake(`--times must be given once for each clock, as in ${sample}.`);
  }
  const values = lists.map(({ value }) => readPerClockOrNone(value, '--times').values);
  return inClockOrder({ flag: '--times', values, ...(names.length > 0 && { names }) }, chain.axes);
}

/** Unless the order of the clocks is known to be meant, the library checks it. */
export function onTimes(
  job: ComputeJob,
  lists: GivenTimes,
  isOrderKnown = job.given.times?.[0].includes('='),
): Tabular {
  const { name, quantity, chain, given, session } = job;
  const { tolerance, maxPoints } = given;
  const times = isOrderKnown ? byClockName(lists, chain) : lists;
  const found = quantity.atTimes?.(chain, requestOf(job, { times, tolerance, maxPoints })) as MeasureSurface;
  session.warn(...noticesOf(found.warnings));
  if (!found.converged) session.warn(NOT_CONVERGED);
  const { clocks, categories, columns } = sequenceTable(found.value, quantity);
  const { meaning, unit } = { ...quantity, ...quantity.offGrid };
  return {
    sequence: found.value,
    json: found,
    table: {
      clocks: clocks.map(({ name, count }, u) => ({ name, count, time: (index) => found.times[u][index] })),
      categories,
      columns: [...columns, { name: 'error', data: found.error.data }],
      converged: found.converged,
    },
    caption: { title: titleOf(name), subtitle: meaning, unit },
  };
}

/** A figure needs its times to rise. */
export function rising(times: GivenTimes): GivenTimes {
  return times.map((list) => [...new Set(list)].sort((a, b) => (a ?? Infinity) - (b ?? Infinity)));
}
