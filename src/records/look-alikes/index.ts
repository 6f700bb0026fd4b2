// A look-alike is a file that reads without fault as one kind, but shows the signs of another. It is read as asked, with a
// warning that names the column and the option.
import type { ReadSettings } from '../options.js';
import type { Spell } from '../spells.js';
import type { Table } from '../table.js';
import {
  abuttingDates,
  endWords,
  noSurvivors,
  repeatedModes,
  repeatedRisks,
  risingReadings,
  sameStateEnds,
  sumRow,
  unjoinedRows,
} from './patterns.js';
import { unreadColumns } from './unread-columns.js';

export function warnOfLookAlikes(table: Table, settings: ReadSettings, spells: readonly Spell[]): void {
  const { layout, cumulative } = settings;
  if (layout === 'path' || layout === 'nevada') return;
  const signs = [unreadColumns, endWords, repeatedModes];
  if (layout === 'spells') signs.push(sameStateEnds, noSurvivors);
  if (layout === 'spells' && !cumulative)
    signs.push(risingReadings, repeatedRisks, sumRow, unjoinedRows, abuttingDates);
  for (const sign of signs) for (const warning of sign(table, settings, spells)) table.warnings.add(warning);
}
