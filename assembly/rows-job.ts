@unmanaged
export class RowsJob {
  factor: f64;
  length: usize;
  table: usize;
  lastRadix: usize;
  rowCount: usize;
  rows: usize;
  step: usize;
  entryCount: usize;
  entries: usize;
  pairsPerTask: usize;
  strips: usize;
  stripSize: usize;
  twist: usize;
  twistPeriod: usize;
  scratch: usize;
  scratchSize: usize;
}
