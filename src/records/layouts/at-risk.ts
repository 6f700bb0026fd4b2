// One row for each transition that could have ended a spell, as R's mstate and flexsurv have it. At most one happened.
import { forEachOf } from '../invalid-rows.js';
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import { badCell, columnOf, type Table } from '../table.js';
import { nameIn } from '../words.js';
import { type LayoutReading, withCount } from './reading.js';
import { SpellRows } from './spell-rows.js';

/** The spells of one unit that have the same state and times. Mostly there is one, but a risk that recurs opens another. */
interface RiskRows {
  /** Their places in the list of spells. */
  readonly places: number[];
  /** How many rows each risk has had. */
  readonly risks: Map<string, number>;
  /** The rows whose transition happened. */
  readonly jumps: number[];
}

export function readAtRisk(table: Table, settings: ReadSettings): LayoutReading {
  const rows = new SpellRows(table, settings);
  const { countAt } = rows;
  const riskColumn = columnOf(table, settings.to ?? '');
  const groups = new Map<string, RiskRows>();
  const spells: Spell[] = [];
  forEachOf(table.rows, table, (row) => {
    const count = countAt(row);
    if (count === 0) return;
    const spell = rows.spellAt(row);
    const risk = nameIn(riskColumn, row);
    if (risk === undefined) throw badCell(riskColumn, row, 'the state that the unit was at risk of entering');
    const key = JSON.stringify([
      spell.unit,
      spell.from,
      spell.duration,
      spell.entry,
      count,
      spell.weight,
      spell.covariates,
    ]);
    const group: RiskRows = groups.get(key) ?? { places: [], risks: new Map(), jumps: [] };
    groups.set(key, group);
    const earlier = group.risks.get(risk) ?? 0;
    group.risks.set(risk, earlier + 1);
    if (earlier === group.places.length)
      group.places.push(spells.push(withCount({ ...spell, to: null }, count)) - 1);
    if (spell.to !== null) group.jumps.push(row);
  });

  for (const { places, jumps } of groups.values()) {
    jumps.forEach((row, n) => {
      if (n === places.length) {
        const status = columnOf(table, settings.event ?? settings.censored ?? '');
        throw badCell(status, row, 'marked as censored, as another row has already ended the same stay');
      }
      spells[places[n]] = withCount(rows.spellAt(row), countAt(row));
    });
  }
  return { states: rows.states(), spells };
}
