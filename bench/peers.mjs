// The native baselines in peers/, where they are installed (Debian: python3-scipy, libfftw3-dev).
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const succeeds = (command, ...parameters) => spawnSync(command, parameters).status === 0;

/** Makers of contenders. A baseline that is missing is left out. */
export function findPeers() {
  const contender =
    (command, ...parameters) =>
    (seconds) =>
      Number(execFileSync(command, [...parameters, String(seconds)], { encoding: 'utf8' }));
  const python = [process.env.PYTHON, 'python3', '/usr/bin/python3'].find(
    (name) => name && succeeds(name, '-c', 'import scipy'),
  );
  const binary = path('../build/fftw_peer');
  // FFTW plans each case once in a run, and never with the plans of a run on a busier machine.
  process.env.FFTW_WISDOM = path('../build/fftw_wisdom');
  rmSync(process.env.FFTW_WISDOM, { force: true });
  const flags = ['-O3', '-march=native', '-ffast-math'];
  const hasFftw = succeeds('cc', ...flags, path('peers/fftw_peer.c'), '-lfftw3', '-lm', '-o', binary);
  if (!python) console.error('SciPy was not found, and is left out. PYTHON names its interpreter.');
  if (!hasFftw) console.error('FFTW or a C compiler was not found, so FFTW is left out.');
  return {
    scipy:
      python &&
      ((job, states, horizon) =>
        contender(python, path('peers/scipy_peer.py'), job, String(states), horizon.join())),
    fftw: hasFftw ? (states, horizon) => contender(binary, String(states), horizon.join()) : undefined,
  };
}

/**
 * Keeps this thread, and the baselines that it starts, on one core where `taskset` can. Left alone they settle on
 * different cores, and on a shared host one of those may run half as slow again as another.
 */
export function onOneCore(work) {
  const pid = String(process.pid);
  const allowed = spawnSync('taskset', ['-cp', pid], { encoding: 'utf8' }).stdout?.match(/: (\S+)/)?.[1];
  if (!allowed) return work();
  succeeds('taskset', '-cp', String(parseInt(allowed)), pid);
  try {
    return work();
  } finally {
    succeeds('taskset', '-cp', allowed, pid);
  }
}
