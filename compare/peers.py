#!/usr/bin/env python3
"""Times chainfold beside SciPy, and beside PRISM if it is on the PATH, in one run.

usage: compare/peers.py [MODEL ...]    (rsvp, cluster, gene; default: all)

Needs NumPy and SciPy. It fails if the answers disagree. A run of all models rewrites its table in
docs/performance.md. Run nothing else meanwhile.
"""
import json
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

# These make OpenBLAS fall back to old kernels, which would slow the peer.
for name in ('OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE'):
    os.environ.pop(name, None)

import numpy as np
import scipy
from scipy import io, sparse
from scipy.sparse.linalg import expm_multiply

from measuring import ROOT, chainfold, publish, run, seconds_a_step

TIMES = {'rsvp': 1000, 'cluster': 100, 'gene': 300}
TOLERANCE = 1e-8
# SciPy gives no bound; it aims at double precision.
SCIPY_ERROR = 1e-10
PRISM_ERROR = 1e-6
# Entries times steps: enough for the vector kernels to be chosen and compiled.
WORK = 3e9


def median_seconds(work):
    """The median of five runs, or of one that takes over ten seconds, and the last result."""
    seconds = []
    while len(seconds) < 5 and (not seconds or seconds[0] < 10):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def export(model, folder):
    """P, its rate and the start. A random start shares no value, so the lumping is the chain."""
    words = ('--epsilon', 0, '--respect-initial', '--initial', 'random:1', '--output', folder, '--json')
    manifest = json.loads(chainfold('reduce', model, *words))
    if manifest['size'] != manifest['states']:
        sys.exit(f'{model}: the export merged states')
    chainfold('solve', model, '--steps', 0, '--output', folder / 'start.txt')
    return sparse.csr_array(io.mmread(folder / 'Pi.mtx')), manifest['rate'], np.loadtxt(folder / 'start.txt')


def require_close(peer, ours, theirs, allowed):
    distance = np.abs(ours - theirs).sum()
    if not distance <= allowed:
        sys.exit(f'{peer} and chainfold differ by {distance:.1e}, more than {allowed:.1e}')
    return distance


def prism_seconds(model, horizon, ours, folder):
    words = ('-sparse', '-epsilon', TOLERANCE, '-transient', horizon, '-exporttransient', folder / 'prism.txt')
    seconds, _ = median_seconds(lambda: run('prism', model, *words))
    theirs = np.array([float(line.split('=')[-1]) for line in (folder / 'prism.txt').read_text().split()])
    require_close('PRISM', ours, theirs, PRISM_ERROR)
    return seconds


def product_ratio(model, incoming):
    """SciPy's CSR product over ours."""
    ours = statistics.median(seconds_a_step(model, int(WORK / incoming.nnz)) for _ in range(3))
    vector = np.full(incoming.shape[0], 1 / incoming.shape[0])

    def thousand_products():
        for _ in range(1000):
            incoming @ vector

    return median_seconds(thousand_products)[0] / 1000 / ours


def measure(name, folder):
    model, horizon = ROOT / 'models' / f'{name}.prism', TIMES[name]
    step, rate, start = export(model, folder)
    incoming = sparse.csr_array(step.T)
    generator = sparse.csr_array((incoming - sparse.eye_array(len(start))) * (rate * horizon))
    words = ('--time', horizon, '--tolerance', TOLERANCE)
    answer = chainfold('solve', model, *words, '--output', folder / 'p.txt', '--json')
    ours, _ = median_seconds(lambda: chainfold('solve', model, *words))
    theirs, expected = median_seconds(lambda: expm_multiply(generator, start))
    vector = np.loadtxt(folder / 'p.txt')
    distance = require_close('SciPy', vector, expected, json.loads(answer)['results'][0]['bound'] + SCIPY_ERROR)
    prism = f'{prism_seconds(model, horizon, vector, folder) / ours:.1f}' if shutil.which('prism') else 'not run'
    return (f'| {name}, t = {horizon} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} | {prism} '
            f'| {distance:.0e} | {product_ratio(model, incoming):.1f} |')


def main(names):
    if not set(names) <= set(TIMES):
        sys.exit(__doc__)
    lines = [f'| Case | chainfold, s | SciPy {scipy.__version__}, s | SciPy / chainfold | PRISM / chainfold '
             '| Distance from SciPy | Product, SciPy / chainfold |', '|---|--:|--:|--:|--:|--:|--:|']
    for name in names or TIMES:
        with tempfile.TemporaryDirectory() as folder:
            lines.append(measure(name, Path(folder)))
    print('\n'.join(lines))
    if not names:
        publish('peers', lines)


if __name__ == '__main__':
    main(sys.argv[1:])
