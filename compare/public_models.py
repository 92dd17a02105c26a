"""Times chainfold beside PRISM on models of the Quantitative Verification Benchmark Set."""
import json
import math
import re
import subprocess
import sys
import time
from typing import NamedTuple

import numpy as np

from measuring import ROOT

# PRISM is stopped after so many seconds, or so many times our own if that is longer.
CAP = 60
CAP_RATIO = 10
# Each of PRISM's solvers fails or crawls on some model, so it gets the best of them.
SOLVERS = ('-jacobi', '-bgs', '-gs')
# PRISM stops when its iterates hardly move, and may then be further off than its epsilon.
AGREEMENT = 1e-2


class Case(NamedTuple):
    model: str
    constants: str
    time: float = 0
    properties: str = ''
    iterates: bool = True

    def title(self):
        question = 'its properties' if self.properties else f't = {self.time:,}' if self.time else 'long run'
        return f"{self.model} {self.constants.replace(',', ', ')}".strip() + ' | ' + question


CASES = [
    Case('embedded', 'MAX_COUNT=8', 2592000, iterates=False),
    Case('cluster', 'N=64', 2000, iterates=False),
    Case('tandem', 'c=255', 1000, iterates=False),
    Case('mapk_cascade', 'N=4', 30, iterates=False),
    Case('polling.12', '', 16, iterates=False),
    Case('majority', '', 2100, iterates=False),
    Case('speed-ind', '', 2100, iterates=False),
    Case('kanban', 't=3'),
    Case('fms', 'n=5'),
    Case('tandem', 'c=255'),
    Case('cluster', 'N=64'),
    Case('polling.12', ''),
    Case('cluster', 'N=64,T=2000,t=20', properties='cluster'),
    Case('embedded', 'MAX_COUNT=8,T=720', properties='embedded'),
    Case('polling.12', 'T=16', properties='polling'),
    Case('majority', 'T=2100', properties='majority', iterates=False),
    Case('crowds', 'TotalRuns=5,CrowdSize=15', properties='crowds'),
    Case('nand', 'N=40,K=1', properties='nand'),
    Case('oscillators.6-10-0.1-1', 'mu=0.1,lambda=1', properties='oscillators'),
]


def timed(words, cap):
    """The seconds and the output, which is None if the run was stopped or failed."""
    start = time.perf_counter()
    done = subprocess.run(['timeout', f'{cap:.2f}', *map(str, words)], capture_output=True, text=True, check=False)
    failed = done.returncode not in (0, 124) or '\nError' in done.stdout
    return math.inf if failed else time.perf_counter() - start, done.stdout if done.returncode == 0 and not failed else None


def read_distribution(path):
    return np.array([float(line.split('=')[-1]) for line in path.read_text().split()])


def ours(case, models, scratch):
    """The median seconds of three runs, the methods, and the values."""
    model, output = models / f'{case.model}.prism', scratch / 'ours.txt'
    words = (['check', model, models / f'{case.properties}.props'] if case.properties else
             ['solve', model, '--output', output, *(['--time', case.time] if case.time else ['--stationary'])])
    words += ['--json', *(['--const', case.constants] if case.constants else [])]
    runs = [timed([ROOT / 'chainfold', *words], 10 * CAP) for _ in range(3)]
    if any(text is None for _, text in runs):
        sys.exit(f'chainfold failed on {case.model}; are its files in {models}?')
    seconds, text = sorted(runs)[1]
    answer = json.loads(text)
    if not case.properties:
        return seconds, answer['method'], read_distribution(output)
    methods = {method for result in answer['results'] for method in result['method'].split('+')} - {'graph'}
    return seconds, ', '.join(sorted(methods)), np.array([float(result['value']) for result in answer['results']])


def prism(case, models, scratch, cap):
    """The least seconds of its solvers, and the values; None if none ended in time."""
    output = scratch / 'prism.txt'
    question = ([models / f'{case.properties}.props'] if case.properties else
                ['-transient', case.time, '-exporttransient', output] if case.time else
                ['-steadystate', '-exportsteadystate', output])
    words = ['prism', models / f'{case.model}.prism', *question, '-sparse', '-maxiters', 10 ** 8,
             *(['-const', case.constants] if case.constants else [])]
    best, values, was_stopped = cap, None, False
    for solver in SOLVERS if case.iterates else SOLVERS[:1]:
        seconds, text = timed([*words, solver], best)
        was_stopped |= text is None and math.isfinite(seconds)
        if text is not None and seconds < best:
            best = seconds
            values = (np.array([float(value) for value in re.findall(r'^Result: (\S+)', text, re.M)])
                      if case.properties else read_distribution(output))
    if values is None and not was_stopped:
        sys.exit(f'PRISM failed on {case.model}')
    return best, values


def distance(case, values, theirs):
    """In the 1-norm, or for properties the largest relative one."""
    if len(values) != len(theirs):
        sys.exit(f'{case.model}: chainfold gave {len(values)} values, and PRISM {len(theirs)}')
    gaps = np.abs(values - theirs)
    found = (gaps / np.maximum(np.abs(values), 1e-300)).max() if case.properties else gaps.sum()
    if not found <= AGREEMENT:
        sys.exit(f'{case.model}: PRISM and chainfold differ by {found:.1e}')
    return found


def table(models, scratch):
    yield '| Model | Question | Method | chainfold, s | PRISM, s | PRISM / chainfold | Distance |'
    yield '|---|---|---|--:|--:|--:|--:|'
    for case in CASES:
        seconds, methods, values = ours(case, models, scratch)
        peer, theirs = prism(case, models, scratch, max(CAP, CAP_RATIO * seconds))
        figures = (f'over {math.floor(peer)} | over {math.floor(peer / seconds + 1e-9)} | -' if theirs is None else
                   f'{peer:.1f} | {peer / seconds:.1f} | {distance(case, values, theirs):.0e}')
        yield f'| {case.title()} | {methods} | {seconds:.2f} | {figures} |'
