import { noticeOf } from '../../base/notice.js';
import type { Reply, TaskRequest, Tasks } from '../protocol.js';
import { costInterval, costSurface, fleetForecast, price, reserve } from './cost.js';
import { FIGURES } from './figures.js';
import { openFile } from './files.js';
import { checkRecords, compareOnRecords, fitRecords } from './fitting.js';
import { measures, moments } from './measures.js';
import { describe } from './model.js';
import { summarise } from './records.js';
import { timeBackends } from './timing.js';

const TASKS: Tasks = {
  open: openFile,
  read: summarise,
  fit: fitRecords,
  compare: compareOnRecords,
  check: checkRecords,
  describe,
  price,
  interval: costInterval,
  surface: costSurface,
  reserve,
  forecast: fleetForecast,
  measures,
  moments,
  ...FIGURES,
  timing: timeBackends,
};

/** Does a task, and replies with its progress and then with its value or its fault. */
export async function perform({ task, input }: TaskRequest, reply: (reply: Reply) => void): Promise<void> {
  let sent = 0;
  const progress = (fraction: number): void => {
    if (fraction < sent + 0.01) return;
    sent = fraction;
    reply({ fraction });
  };
  let outcome: Reply;
  try {
    outcome = { value: await TASKS[task](input as never, progress) };
  } catch (error) {
    outcome = { fault: noticeOf(error as Error) };
  }
  reply(outcome);
}
