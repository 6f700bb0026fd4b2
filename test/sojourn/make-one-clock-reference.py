"""Writes one-clock-reference.json: tails, densities and moments from each family's definition, in mpmath. Run it from this folder."""
import json

from mpmath import exp, inf, log, loggamma, mp, mpf, ncdf, npdf, pi, quad, sin

mp.dps = 60


def generalized_gamma(mu, sigma, q, scores):
    """The tails are integrals of the density of W = (log X - mu) / sigma."""
    m, s, skew = mpf(mu), mpf(sigma), mpf(q)
    k = skew and skew**-2
    density = lambda w: exp(log(abs(skew)) + k * log(k) - loggamma(k) + k * (skew * w - exp(skew * w))) if q else npdf(w)

    def tail(w, way):
        if not q:
            return ncdf(-way * w)
        steps = [0, *(mpf(2) ** n for n in range(-12, 14))]
        points = [w + way * step for step in steps if skew * (w + way * step) < 20]
        return abs(quad(lambda v: density(v) / density(w), points)) * density(w)

    rows = []
    for score in scores:
        x = float(exp(m + s * score))
        w = (log(x) - m) / s
        small = tail(w, -1 if w < 0 else 1)
        lower, upper = (small, 1 - small) if w < 0 else (1 - small, small)
        rows.append([x, float(lower), float(upper), float(log(density(w) / s / x))])

    def moment(p):
        if not q:
            return exp(p * m + (p * s) ** 2 / 2)
        return exp(p * m - p * s / skew * log(k) + loggamma(k + p * s / skew) - loggamma(k))

    model = {'family': 'generalized-gamma', 'mu': mu, 'sigma': sigma, 'q': q}
    return {'model': model, 'rows': rows, 'mean': float(moment(1)), 'variance': float(moment(2) - moment(1) ** 2)}


def loglogistic(shape, scale, points):
    odds = lambda x: (mpf(x) / scale) ** shape
    rows = [[x, *map(float, (odds(x) / (1 + odds(x)), 1 / (1 + odds(x)), log(shape / mpf(x) * odds(x) / (1 + odds(x)) ** 2)))] for x in points]
    moment = lambda p: mpf(scale) ** p * (pi * p / shape) / sin(pi * p / shape)
    model = {'family': 'loglogistic', 'shape': shape, 'scale': scale}
    return {'model': model, 'rows': rows, 'mean': float(moment(1)), 'variance': float(moment(2) - moment(1) ** 2)}


near = [-30, -4, -0.5, 0.01, 2, 3.1, 9, 30]
cases = [generalized_gamma(1, 0.4, q, near) for q in (0, 1e-9, -1e-4, 0.0099, -0.0099, 0.0101, -0.05)]
cases += [generalized_gamma(1, 0.4, 0.7, [-200, -4, -0.5, 1, 7]), generalized_gamma(-2, 0.2, -2, [-3, -0.5, 1, 40, 900])]
cases += [generalized_gamma(0, 0.1, 12, [-900, -60, -1, 0.3, 0.8])]
cases += [loglogistic(2.5, 3, [1e-90, 0.2, 3, 40, 1e90]), loglogistic(900, 2, [1.5, 1.999, 2.01, 3])]
with open('one-clock-reference.json', 'w') as file:
    json.dump(cases, file)
