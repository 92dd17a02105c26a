#!/usr/bin/env python3
"""Times chainfold beside other tools, in one run, and rewrites a table in docs/performance.md.

usage: compare/peers.py           the shipped models, beside SciPy
       compare/peers.py FOLDER    public models and properties, beside the PRISM on the PATH

FOLDER holds the files that public_models.py names, as MODEL.prism and NAME.props. Needs NumPy and
SciPy. It fails if the answers disagree. Run nothing else meanwhile.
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

import public_models
from measuring import ROOT, chainfold, publish, seconds_a_step

TIMES = {'rsvp': 1000, 'cluster': 100, 'gene': 300}
TOLERANCE = 1e-8
# SciPy gives no bound; it aims at double precision.
SCIPY_ERROR = 1e-10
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
    generator = sparse.csr_array((incoming - sparse.identity(len(start))) * (rate * horizon))
    words = ('--time', horizon, '--tolerance', TOLERANCE)
    answer = chainfold('solve', model, *words, '--output', folder / 'p.txt', '--json')
    ours, _ = median_seconds(lambda: chainfold('solve', model, *words))
    theirs, expected = median_seconds(lambda: expm_multiply(generator, start))
    vector = np.loadtxt(folder / 'p.txt')
    distance = require_close('SciPy', vector, expected, json.loads(answer)['results'][0]['bound'] + SCIPY_ERROR)
    return (f'| {name}, t = {horizon} | {ours:.2f} | {theirs:.2f} | {theirs / ours:.1f} '
            f'| {distance:.0e} | {product_ratio(model, incoming):.1f} |')


def shipped(scratch):
    yield (f'| Case | chainfold, s | SciPy {scipy.__version__}, s | SciPy / chainfold '
           '| Distance from SciPy | Product, SciPy / chainfold |')
    yield '|---|--:|--:|--:|--:|--:|'
    for name in TIMES:
        yield measure(name, scratch / name)


def main(words):
    if len(words) > 1 or (words and not Path(words[0]).is_dir()):
        sys.exit(__doc__)
    if words and not shutil.which('prism'):
        sys.exit('PRISM is not on the PATH; add its bin folder.')
    chainfold('--version')
    lines = []
    with tempfile.TemporaryDirectory() as scratch:
        for line in public_models.table(Path(words[0]), Path(scratch)) if words else shipped(Path(scratch)):
            print(line, flush=True)
            lines.append(line)
    publish('prism' if words else 'scipy', lines)


if __name__ == '__main__':
    main(sys.argv[1:])
