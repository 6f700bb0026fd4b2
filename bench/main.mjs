// `npm run bench` prints the main table and the paper's comparison; `npm run bench -- NAME…` those parts, or `all`.
import FFT from 'fft.js';
import * as library from 'markov-renewal';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { autoChoice } from './auto.mjs';
import { inChromium } from './chromium.mjs';
import { CASES, measureCase, showComparison } from './compare.mjs';
import { buildInternals } from './internals.mjs';
import { kernelRates } from './kernels.mjs';
import { paperComparison } from './paper.mjs';
import { findPeers, onOneCore } from './peers.mjs';
import { cliffs, growth, mainJob, manyStates, start, threads } from './scaling.mjs';
import { warrantyComparison } from './warranty.mjs';

const PARTS = {
  compare: () => {
    const peers = findPeers();
    return showComparison(onOneCore(() => CASES.map((each) => measureCase(library, FFT, each, peers))));
  },
  paper: () => paperComparison(library),
  kernels: async () => kernelRates(await buildInternals()),
  chromium: inChromium,
  cliffs: () => cliffs(library),
  auto: () => autoChoice(library),
  threads: () => threads(library),
  job: () => mainJob(library, JSON.parse(readFileSync('examples/models/paper.json', 'utf8'))),
  states: () => manyStates(library),
  growth: () => growth(library),
  start,
  warranty: () => warrantyComparison(library),
};

const asked = process.argv.slice(2);
const names = asked.includes('all') ? Object.keys(PARTS) : asked.length > 0 ? asked : ['compare', 'paper'];
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}"; expected all, ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, backend ${library.activeBackend()}`,
);
for (const name of names) {
  console.log(`\n## ${name}\n\n${await PARTS[name]()}`);
  library.releaseMemory();
}
