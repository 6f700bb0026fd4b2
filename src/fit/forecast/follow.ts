// A unit's figures. Under minimal repair its failures are Poisson, with the cumulative hazard for a mean. Otherwise they
// are those of its next jump plus those from the state entered, within what is then left of its cover.
import { MarkovRenewalError } from '../../base/errors.js';
import type { LaterTables } from './later.js';
import type { Row } from './ledger.js';
import { nextJumps, outcomesOf } from './next-jump.js';
import { SLACK } from './nodes.js';
import type { ClaimPath } from './paths.js';
import { TotalsReader } from './reader.js';
import type { CoverTerms, Unit } from './unit.js';

/** The work of setting a path up, of one reading of a table, and of a period under minimal repair, in cells of a law. */
const WORK = { path: 100, reading: 0.1, period: 5 };
/** Of the times at which a later total steps, so many of the first are met exactly. */
const MOST_STEPS = 6;

/** Follows units with one set of tables, and with the cells of the next jump `splits` times finer than the coarsest. */
export class Follower {
  /** What it has taken so far, in cells of a law. */
  work = 0;
  private readonly reader = new TotalsReader();

  constructor(
    private readonly tables: LaterTables,
    private readonly terms: CoverTerms,
    private readonly splits: number,
  ) {}

  /** A row for each of the times in `terms`. */
  rowsOf(unit: Unit, paths: readonly ClaimPath[]): Row[] {
    const { ledger } = this.tables;
    const { ends, repair } = this.terms;
    const rows = ends.map(ledger.emptyRow);
    for (const path of paths) {
      const times = ends.map((end) => (end - unit.wait) / path.pace);
      if (repair === 'minimal' && path.logSurvival) this.addPatched(rows, path, path.logSurvival, times);
      else if (path.gap === 0) this.addRenewed(rows, unit, path, times);
      else this.addAfterGap(rows, unit, path, times);
    }
    return rows;
  }

  private addPatched(
    rows: Row[],
    path: ClaimPath,
    logSurvival: (age: number) => number,
    times: readonly number[],
  ): void {
    const [[age], [left]] = [path.elapsed, path.boxes[0].left];
    const now = age === 0 ? 0 : logSurvival(age);
    this.work += WORK.path + WORK.period * times.length;
    for (let p = 0, mean = 0; p < times.length; p++) {
      if (times[p] < 0 || left < 0) continue;
      if (!(times[p - 1] >= left)) mean = now - logSurvival(age + Math.min(times[p], left));
      if (!(mean < Infinity)) throw endlessFailures();
      this.tables.ledger.addPoisson(rows[p], path.weight, mean);
    }
  }

  /** The unit is followed from when it was last known to be running, and the claims up to now are taken away. */
  private addAfterGap(rows: Row[], unit: Unit, path: ClaimPath, times: readonly number[]): void {
    const { ledger } = this.tables;
    const follow = (upTo: readonly number[]): Row[] => {
      const found = upTo.map(ledger.emptyRow);
      this.addRenewed(found, unit, { ...path, weight: 1 }, upTo);
      return found;
    };
    const [[early, ...late], like] = [follow([0, ...times].map((time) => path.gap + time)), follow(times)];
    rows.forEach((row, p) =>
      ledger
        .between(early, late[p], like[p])
        .forEach((figure, k) => (row[k] = (row[k] ?? 0) + path.weight * figure)),
    );
  }

  private addRenewed(rows: Row[], { initial }: Unit, path: ClaimPath, times: readonly number[]): void {
    const { tables, reader } = this;
    const boxes = path.boxes.filter(({ left }) => left.every((room) => room >= 0));
    const horizon = times[times.length - 1];
    if (boxes.length === 0 || horizon < 0) return;
    const later = tables.of(
      path.parts,
      path.pace,
      Math.min(horizon, Math.max(...boxes.map(({ left }) => left[0]))),
    );
    const jumps = nextJumps(path, initial);

    for (const box of boxes) {
      const covered = times.map((time) => Math.min(time, box.left[0]));
      const left = box.left.map((room, u) => (u === 0 ? Math.min(room, horizon) : room));
      const slack = SLACK * (left[0] + path.elapsed[0]);
      // Once the cover has run out the figures stay as they are.
      const last = covered.indexOf(left[0]);
      const stops = left.map((room, u) => {
        const steps = later.nodes[later.clocks.indexOf(u)]?.steps ?? [];
        const edges = u === 0 ? covered.slice(0, last + 1) : [room];
        return steps.length === 1
          ? edges
          : edges.flatMap((edge) => steps.slice(0, MOST_STEPS).map((step) => edge - step));
      });
      this.work += WORK.path;
      for (const jump of jumps) {
        const table = later.from(jump.to);
        const chances = new Array<number>(last + 1).fill(0);
        const after = chances.map(() => new Array<number>(table?.width ?? 0).fill(0));
        // Where nothing follows the jump, only its period matters.
        for (const outcomes of outcomesOf(jump, stops, left, table ? this.splits : 0)) {
          outcomes.times.forEach((time, row) => {
            const chance = reader.take(later, outcomes, row, left, box.sign * path.weight * jump.probability);
            for (let p = last; p >= 0 && chance !== 0 && covered[p] >= Math.max(time - slack, 0); p--) {
              chances[p] += chance;
              if (table) reader.add(table, covered[p] - time, after[p]);
            }
          });
          this.work += outcomes.times.length * (outcomes.offsets.length + WORK.reading * last);
        }
        rows.forEach((row, period) => {
          const p = Math.min(period, last);
          tables.ledger.addJump(row, jump, chances[p], after[p]);
        });
      }
    }
  }
}

function endlessFailures(): MarkovRenewalError {
  return new MarkovRenewalError(
    'UNDEFINED_QUANTITY',
    'Under minimal repair the number of failures has no finite mean; the cover must end while a life can still outlast it.',
  );
}
