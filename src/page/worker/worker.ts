// The worker's entry. Only the files in this folder call the library.
import { messageOf, type Part, type Reply, type Tasks } from '../protocol.js';
import { explore } from './explore.js';
import { openUpload, parseModelText } from './files.js';
import { compareOnRecords, fitRecords } from './records.js';
import { solve } from './solve.js';

const tasks: Tasks = {
  open: openUpload,
  parse: parseModelText,
  fit: fitRecords,
  compare: compareOnRecords,
  solve,
  explore,
};

const reply = (message: Reply): void => postMessage(message);

onmessage = async ({ data }: MessageEvent<{ task: keyof Tasks; input: never }>) => {
  try {
    reply({ result: await tasks[data.task](data.input, (part: Part) => reply({ part })) });
  } catch (error) {
    reply({ refusal: messageOf(error) });
  }
};
