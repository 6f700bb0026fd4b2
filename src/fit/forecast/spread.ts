import { MarkovRenewalChain } from '../../chain/chain.js';
import type { ChainInput } from '../../chain/model/model.js';
import type { Fit } from '../result.js';

interface Spread {
  readonly chain: MarkovRenewalChain;
  readonly dimensions: number;
  readonly warnings: readonly string[];
  readonly limits?: readonly number[];
}

export function spreadOf(source: Fit | MarkovRenewalChain | ChainInput): Spread {
  if (source instanceof MarkovRenewalChain) return { chain: source, dimensions: 0, warnings: [] };
  return {
    chain: new MarkovRenewalChain('model' in source ? source.model : source),
    dimensions: 0,
    warnings: [],
  };
}

export function slopesOf(_spread: Spread, _quantity: (chain: MarkovRenewalChain) => number[]): number[][] {
  return [];
}
