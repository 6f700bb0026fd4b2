// From a file to a model. Bytes are decoded by the same code as in the command and in `readSpells`.
import { MarkovRenewalChain } from 'markov-renewal';
import { fit, readSpells } from 'markov-renewal/fit';
import { parseModelFile } from '../../formats/model-file.js';
import { decodeText } from '../../records/text.js';
import type { Fitted, Model, Recipe, Sheet, Upload } from '../protocol.js';
import { firstColumns } from './columns.js';
import { guessRecipe } from './guess.js';

export function openUpload({ name, bytes }: Upload): { model: Model } | Sheet {
  if (/\.jsonc?$/i.test(name)) return { model: readModel(bytes, name) };
  const format = 'a model or a CSV file';
  const text = decodeText(bytes, { name, format, code: 'INVALID_MODEL', maxBytes: Infinity });
  if (/^\s*(\{|\/[/*])/.test(text)) return { model: readModel(bytes, name) };
  const columns = firstColumns(text);
  if (columns.length === 0) throw new Error(`${name} has no line of column names, but must be ${format}.`);
  return { headings: columns.map(({ heading }) => heading), recipe: guessRecipe(columns) };
}

export function parseModelText(text: string): Model {
  return readModel(new TextEncoder().encode(text), 'The model');
}

function readModel(bytes: Uint8Array, name: string): Model {
  return new MarkovRenewalChain(parseModelFile(bytes, name) as Model).toJSON();
}

export function fitRecords({ upload, recipe }: { upload: Upload; recipe: Recipe }): Fitted {
  const { clock1, clock2, clock3, ...others } = Object.fromEntries(recipe.columns);
  const axes = [clock1, clock2, clock3].filter((heading) => heading !== undefined);
  if (axes.length === 0 && others.date === undefined && recipe.reading.get('layout') !== 'path') {
    throw new Error('No column is marked as a clock or as dates, but one must be.');
  }
  const records = readSpells(upload.bytes, { axes, ...others, ...Object.fromEntries(recipe.reading) });
  return {
    ...fit(records, Object.fromEntries(recipe.fitting)),
    spells: records.spells.length,
    censored: records.spells.filter(({ to }) => to === null).length,
  };
}
