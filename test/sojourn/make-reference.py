"""Writes reference.json: cell probabilities from each law's definition, in mpmath. Run it from this folder."""
import itertools
import json

from mpmath import betainc, exp, gammainc, inf, linspace, log, mp, mpf, ncdf, npdf, quad, sqrt


def cells(cuts, box):
    edges = [[mpf(0), *map(mpf, axis), inf] for axis in cuts]
    return [float(box(spans)) for spans in itertools.product(*(zip(e, e[1:]) for e in edges))]


def archimedean(name, theta, cuts):
    """Unit exponential margins, and plain differences of the cdf with digits to spare."""
    mp.dps = 1500
    t = mpf(theta)
    phi, psi = {
        'clayton': (lambda u: u**-t - 1, lambda s: (1 + s) ** (-1 / t)),
        'gumbel': (lambda u: (-log(u)) ** t, lambda s: exp(-(s ** (1 / t)))),
        'frank': (lambda u: -log((exp(-t * u) - 1) / (exp(-t) - 1)), lambda s: -log(1 + (exp(-t) - 1) * exp(-s)) / t),
    }[name]

    def box(spans):
        corners = itertools.product(*([(-1, a), (1, b)] for a, b in spans))
        return sum(
            mp.fprod(sign for sign, _ in corner) * psi(sum(phi(1 - exp(-x)) for _, x in corner))
            for corner in corners
            if all(x > 0 for _, x in corner)
        )

    margins = [{'family': 'exponential', 'mean': 1}] * len(cuts)
    model = {'family': 'copula', 'copula': name, 'parameter': theta, 'margins': margins}
    return {'model': model, 'cuts': cuts, 'cells': cells(cuts, box)}


def between(a, b):
    return ncdf(b) - ncdf(a) if a < 0 else ncdf(-a) - ncdf(-b)


def integral(f, a, b, pieces):
    """Scaled first, since quad's tolerance is absolute."""
    points = linspace(a, b, pieces + 1)
    values = [f(x) for x in points]
    top = max(values)
    if top == 0:
        return top
    kept = [i for i in range(pieces) if max(values[i : i + 2]) > 1e-20 * top]
    return top * sum(quad(lambda x: f(x) / top, points[i : i + 2], method='gauss-legendre') for i in kept)


def normal(model, cuts, rho, sd):
    """The logarithms of the two clocks are normal with mean 0, these deviations and correlation rho."""
    mp.dps = 20

    def box(spans):
        (a, b), (c, d) = [[log(x) / s for x in span] for span, s in zip(spans, sd)]
        r = sqrt(1 - mpf(rho) ** 2)
        given = lambda z: npdf(z) * between((c - rho * z) / r, (d - rho * z) / r)
        return integral(given, max(a, -39), min(b, 39), 100)

    return {'model': model, 'cuts': cuts, 'cells': cells(cuts, box)}


def downton(rho, cuts):
    mp.dps = 260
    rho = mpf(rho)
    scales = [mean * (1 - rho) for mean in (1, 2)]
    known = {}

    def lower(n, x):
        if (n, x) not in known:
            known[n, x] = gammainc(n, 0, x, regularized=True)
        return known[n, x]

    def box(spans):
        term = lambda n: mp.fprod(lower(n, b / s) - lower(n, a / s) for (a, b), s in zip(spans, scales))
        rest = rho**1200 if all(b == inf for _, b in spans) else 0
        return rest + sum((1 - rho) * rho ** (n - 1) * term(n) for n in range(1, 1201))

    return {'model': {'family': 'downton', 'means': [1, 2], 'correlation': float(rho)}, 'cuts': cuts, 'cells': cells(cuts, box)}


def usage_rate(cuts):
    """A Weibull age of shape 0.3 and a gamma rate shifted by 0.5, integrated over the age's cumulative hazard."""
    mp.dps = 25
    tail = lambda y, t: gammainc(1.5, max(y / t - 0.5, 0), inf, regularized=True)

    def box(spans):
        (a, b), (c, d) = spans
        f = lambda h: exp(-h) * (tail(c, h ** (1 / mpf(0.3))) - tail(d, h ** (1 / mpf(0.3))))
        ages = sorted({a, b, *(2 * y for y in (c, d) if a < 2 * y < b)})
        hazards = [t ** mpf(0.3) for t in ages]
        if b == inf:
            hazards[-1] = hazards[-2] + 60
        # Pieces shrink towards the upper end, where a far tail has all its mass; quad's tolerance is absolute.
        points = [q - (q - p) * x for p, q in zip(hazards, hazards[1:]) for x in (1, 0.9, 0.75, *(2.0**-k for k in range(1, 12)))]
        points.append(hazards[-1])
        top = max(f(h) for h in points if h > 0)
        return top and top * quad(lambda h: f(h) / top, points)

    age = {'family': 'weibull', 'shape': 0.3, 'scale': 1}
    rate = {'family': 'gamma', 'shape': 1.5, 'scale': 1, 'shift': 0.5}
    return {'model': {'family': 'usage-rate', 'age': age, 'rate': rate}, 'cuts': cuts, 'cells': cells(cuts, box)}


def negative_binomial(size, p, cuts):
    mp.dps = 80
    cdf = lambda k: 0 if k == 0 else 1 if k == inf else betainc(size, k + 1, 0, mpf(p), regularized=True)
    model = {'family': 'negative-binomial', 'size': size, 'p': p}
    return {'model': model, 'cuts': cuts, 'cells': cells(cuts, lambda s: cdf(s[0][1]) - cdf(s[0][0]))}


def gamma(shape):
    """For shapes in the thousands, where @stdlib's incomplete gamma function is off by up to 5e-3."""
    mp.dps = 150
    cuts = [[round(shape + z * shape**0.5) for z in (-20, -5, -1, -0.14, 0, 0.3, 1, 6, 20)]]
    above = lambda x: gammainc(shape, x, inf, regularized=True) if x < inf else 0
    model = {'family': 'gamma', 'shape': shape, 'scale': 1}
    return {'model': model, 'cuts': cuts, 'cells': cells(cuts, lambda s: above(s[0][0]) - above(s[0][1]))}


lognormal = lambda sd: {'family': 'lognormal', 'meanLog': 0, 'sdLog': sd}
wide = [[1e-30, 0.01, 1, 1.001, 70], [1e-20, 0.5, 1, 1.002, 40]]
logs = [[1e-5, 0.5, 1, 1.001, 1e5], [1e-3, 1, 1.002, 300]]
parameters = {'clayton': [0.01, 2, 40], 'gumbel': [1.01, 2, 30], 'frank': [-6, 0.01, 5, 200]}
cases = [archimedean(name, theta, wide) for name in parameters for theta in parameters[name]]
cases += [archimedean(name, 3, [[1e-12, 1, 1.001, 40], [1, 1.01, 30], [0.9, 50]]) for name in parameters]
for rho in (-0.7, 0.3, 0.95):
    cases.append(normal({'family': 'copula', 'copula': 'gaussian', 'parameter': rho, 'margins': [lognormal(1)] * 2}, logs, rho, (1, 1)))
cases.append(normal({'family': 'usage-rate', 'age': lognormal(0.8), 'rate': lognormal(0.6)}, logs, mpf(4) / 5, (0.8, 1)))
cases += [usage_rate([[0.01, 1, 1.01, 50], [0.02, 1, 1.5, 40]]), downton(0.5, [[1e-9, 1, 1.01, 70], [1e-6, 2, 100]])]
cases += [downton(0.99, [[0.01, 1, 1.01, 5], [0.1, 2, 9]]), negative_binomial(2.5, 1e-9, [[3, 1e6, 2e9, 3.4e9, 4e9, 8e10]])]
cases += [negative_binomial(0.01, 1e-6, [[1, 1e3, 1e6, 2e6, 7e7]]), gamma(10_000), gamma(100_000)]
with open('reference.json', 'w') as file:
    json.dump(cases, file)
