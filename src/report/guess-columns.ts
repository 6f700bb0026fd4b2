// A file's columns, found with no name to look for, so that they can be offered.
import { survey } from '../records/survey.js';

export interface SampleColumn {
  readonly heading: string;
  readonly cells: readonly string[];
}

export interface Sample {
  readonly columns: readonly SampleColumn[];
  readonly pointIsDecimal: boolean;
}

export function sampleColumns(text: string): Sample {
  const { headerLine, columns, pointIsDecimal } = survey(text);
  return { columns: headerLine > 0 ? columns : [], pointIsDecimal };
}
