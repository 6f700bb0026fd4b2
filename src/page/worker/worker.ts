// The worker's entry. Only the files in this folder call the library.
import { messageOf, type Part, type Reply, type Tasks } from '../protocol.js';
import { fitRecords, openUpload, parseModelText } from './files.js';
import { solve } from './solve.js';

const tasks: Tasks = { open: openUpload, parse: parseModelText, fit: fitRecords, solve };

const reply = (message: Reply): void => postMessage(message);

onmessage = ({ data }: MessageEvent<{ task: keyof Tasks; input: never }>) => {
  try {
    reply({ result: tasks[data.task](data.input, (part: Part) => reply({ part })) });
  } catch (error) {
    reply({ refusal: messageOf(error) });
  }
};
