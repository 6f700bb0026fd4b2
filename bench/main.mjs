// `npm run bench` prints every table, and `npm run bench -- NAME…` those parts.
// `--release FOLDER` names a built copy of the latest release, for the parts that have it as their baseline.
// `--write` also puts the tables into docs/performance.md and bench/README.md, where those have marks for them.
import FFT from 'fft.js';
import * as library from 'markov-renewal';
import * as fit from 'markov-renewal/fit';
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { autoChoice } from './auto.mjs';
import { inChromium } from './chromium.mjs';
import { againstNative, FALLBACK_CASES, measureFallback, showComparison } from './compare.mjs';
import { distributionSpeed } from './contracts.mjs';
import { fitAgainstRelease, fitAgainstSurvreg, jobsAgainstRelease } from './fit.mjs';
import { afterFit, fleetForecast } from './forecast.mjs';
import { buildInternals } from './internals.mjs';
import { wholeJobs } from './jobs.mjs';
import { kernelRates } from './kernels.mjs';
import { writeTable } from './page.mjs';
import { paperComparison } from './paper.mjs';
import { findPeers, onOneCore } from './peers.mjs';
import { smallProbabilities } from './rare.mjs';
import { workbookAgainstCsv } from './records.mjs';
import { LATEST, loadRelease } from './release.mjs';
import { cliffs, growth, mainJob, start, threads } from './scaling.mjs';
import { manyStates } from './states.mjs';
import { usageRates } from './usage-rate.mjs';
import { firstWarranty, warrantyComparison, warrantySpeed } from './warranty.mjs';

/** Each part takes `{ library, fit, release }`, and gives Markdown. `await release(commit)` has a release's entries. */
const PARTS = {
  compare: () => onOneCore(() => againstNative(library, FFT, findPeers())),
  fallback: () =>
    showComparison(
      FALLBACK_CASES,
      FALLBACK_CASES.map((each) => measureFallback(library, FFT, each)),
    ),
  paper: () => paperComparison(library),
  kernels: async () => kernelRates(await buildInternals()),
  chromium: inChromium,
  cliffs: () => cliffs(library),
  auto: () => autoChoice(library),
  threads: () => threads(library),
  job: () => mainJob(library, JSON.parse(readFileSync('examples/models/paper.json', 'utf8'))),
  states: manyStates,
  rare: smallProbabilities,
  growth: () => growth(library),
  start,
  warranty: () => warrantyComparison(library),
  lives: fitAgainstSurvreg,
  jobs: wholeJobs,
  fits: jobsAgainstRelease,
  'after-fit': afterFit,
  copulas: fitAgainstRelease,
  forecast: fleetForecast,
  warranties: warrantySpeed,
  first: firstWarranty,
  rates: usageRates,
  distribution: distributionSpeed,
  workbook: workbookAgainstCsv,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { release: { type: 'string' }, write: { type: 'boolean' } },
});
const names = positionals.length === 0 || positionals.includes('all') ? Object.keys(PARTS) : positionals;
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}"; expected all, ${Object.keys(PARTS).join(', ')}.`);
  process.exit(1);
}
console.log(
  `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}, backend ${library.activeBackend()}`,
);
const release = (commit = LATEST) => loadRelease(commit, commit === LATEST && values.release);
for (const name of names) {
  const began = performance.now();
  const text = await PARTS[name]({ library, fit, release });
  console.log(`\n## ${name} (${Math.round((performance.now() - began) / 1000)} s)\n\n${text}`);
  if (values.write) await writeTable(name, text);
  library.releaseMemory();
}
