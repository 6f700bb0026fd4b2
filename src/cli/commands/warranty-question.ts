// What the flags of the command `warranty` ask, as the library's options and in words.
import type { MarkovRenewalChain, WarrantyOptions, WarrantyTerms } from '../../index.js';
import * as question from '../../report/question.js';
import { mistake } from '../messages.js';
import type { OutputFlags } from '../output.js';
import { byNameIfNamed, inClockOrder, type PerClock } from '../per-clock.js';
import type { Session } from '../session.js';
import { openAsked, readStart, type StartFlags } from '../start.js';
import { claimCostFacts, type GivenLimits, readClaimCosts, readCover, readDiscount } from '../terms.js';

export interface WarrantyFlags
  extends
    OutputFlags,
    StartFlags,
    Pick<WarrantyOptions, 'variance' | 'repair' | 'proRata' | 'renewing' | 'tolerance' | 'maxPoints'> {
  readonly limits?: readonly PerClock<number | null>[];
  readonly region?: string;
  readonly excluding?: PerClock<number | null>;
  readonly surface?: PerClock;
  readonly distribution?: boolean;
  readonly units?: number;
  readonly probabilities?: readonly number[];
  readonly step?: number;
  readonly budget?: number;
  readonly axis?: string;
  readonly cost?: readonly string[];
  readonly discount?: string;
  readonly level?: number;
  readonly threads?: number;
}

type CoverOptions = WarrantyTerms<WarrantyOptions>;

export interface WarrantyQuestion {
  readonly chain: MarkovRenewalChain;
  /** Each `--limits`, in the order of the clocks. */
  readonly corners: readonly GivenLimits[];
  readonly cover: Pick<CoverOptions, 'limits' | 'region'>;
  readonly terms: Omit<CoverOptions, 'limits' | 'region' | 'variance'>;
  /** The question, in words. The first is about the limits. */
  readonly facts: readonly question.Fact[];
}

export async function readWarranty(
  path: string,
  given: WarrantyFlags,
  session: Session,
): Promise<WarrantyQuestion> {
  const { threads, region, repair, proRata, renewing, tolerance, maxPoints } = given;
  if (!given.limits && given.budget === undefined) throw mistake('--limits is missing, but must be given.');
  const chain = await openAsked(path, given, session, {
    threads,
    onProgress: session.progress.listener('Computing'),
  });
  const corners = given.limits?.map((limits) => inClockOrder(limits, chain.axes, null)) ?? [
    chain.axes.map(() => null),
  ];
  const cover = readCover(
    given.limits?.map((limits, n) => byNameIfNamed(limits, corners[n], chain)) ?? corners,
    region,
  );
  const excluding = given.excluding && inClockOrder(given.excluding, chain.axes, null);
  const costs = given.cost && readClaimCosts(given.cost, chain, session);
  const discount = given.discount === undefined ? undefined : readDiscount(given.discount, chain, session);
  const start = readStart(given, chain);
  const limits = corners.map((corner) => question.timesInWords(chain, corner)).join('; ');
  const contract = [
    region && ['region', region],
    excluding && ['excluding', question.timesInWords(chain, excluding)],
    proRata && ['pro rata', 'the share paid falls from all at the start to none at a limit'],
    renewing && ['renewing', 'each claim brings a whole new warranty'],
  ];
  return {
    chain,
    corners,
    cover,
    terms: {
      costs,
      discount,
      repair,
      proRata,
      excluding: given.excluding && excluding && byNameIfNamed(given.excluding, excluding, chain),
      renewing,
      tolerance,
      maxPoints,
      ...start,
    },
    facts: [
      ['limits', start.elapsed === undefined ? limits : `${limits}, from now`],
      ...contract.flatMap((fact): question.Fact[] => (fact ? [[fact[0], fact[1]]] : [])),
      ...claimCostFacts(chain, costs),
      question.repairFact(chain, repair),
      ...question.discountFacts(chain, discount),
      ...question.startFacts(chain, start),
    ],
  };
}
