import { perform } from './tasks.mjs';

onmessage = async ({ data: { task, input } }) => {
  try {
    postMessage({ result: await perform(task, input) });
  } catch (error) {
    postMessage({ error: `${error}\n${error.stack}` });
  }
};
