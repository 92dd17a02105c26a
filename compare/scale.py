#!/usr/bin/env python3
"""Measures chainfold on growing cluster models, and on a machine that is busy with other work.

usage: compare/scale.py [--largest]    (--largest adds N = 512, which needs a 20 GB heap)

For Linux. It rewrites its tables in docs/performance.md. Run nothing else meanwhile.
"""
import json
import os
import statistics
import subprocess
import sys
import time

from measuring import ROOT, chainfold, publish, seconds_a_step

CLUSTER = ROOT / 'models' / 'cluster.prism'
# Enough steps for the vector kernels to be chosen and compiled.
WORK = 3e9


def with_heap(gigabytes):
    return {**os.environ, 'JAVA_OPTS': f'-Xmx{gigabytes}g'}


def whole_process(*words, env):
    """The answer, the seconds and the peak resident bytes."""
    start = time.perf_counter()
    with subprocess.Popen([ROOT / 'chainfold', *map(str, words), '--json'], stdout=subprocess.PIPE, env=env) as process:
        answer = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f'chainfold {words} ended with {process.returncode}')
    return json.loads(answer), time.perf_counter() - start, 1024 * usage.ru_maxrss


def scale_row(n, gigabytes):
    model, env = (CLUSTER, '--const', f'N={n}'), with_heap(gigabytes)
    info, _, reading_peak = whole_process('info', *model, env=with_heap(2) if n <= 256 else env)
    states, transitions = info['states'], info['transitions']
    answer, seconds, peak = whole_process('solve', *model, '--time', 100, env=env)
    size = answer['results'][0]['size']
    predicted = 44 * (transitions + states) + 140 * states
    share = 1
    if answer['method'] == 'hybrid':
        lumped = json.loads(chainfold('solve', *model, '--steps', 0, '--epsilon', 0, '--json', env=env))
        share = lumped['results'][0]['size'] / states
        predicted *= 1 + share
    predicted += 8 * share * states * size
    step = seconds_a_step(CLUSTER, int(WORK / transitions), *model[1:], env=env)
    lumping = [json.loads(chainfold('solve', *model, '--steps', 0, '--epsilon', epsilon, '--json', env=env))['seconds']
               for epsilon in (0, 0.01)]
    return (f'| {n} | {states:,} | {reading_peak / 1e9:.2f} | {answer["method"]}, size {size} | {seconds:.1f} | {peak / 1e9:.2f} '
            f'| {predicted / 1e9:.2f} | {1e9 * step / transitions:.2f} '
            f'| {1e9 * lumping[0] / transitions:,.0f} | {1e9 * lumping[1] / transitions:,.0f} |')


def busy_ratio(*words):
    """All threads over one thread, while every core runs an endless loop."""
    def seconds(*more):
        return json.loads(chainfold('solve', *words, *more, '--json'))['seconds']

    loops = [subprocess.Popen([sys.executable, '-c', 'while True: pass']) for _ in range(os.cpu_count())]
    try:
        return statistics.median(seconds() / seconds('--threads', 1) for _ in range(3))
    finally:
        for loop in loops:
            loop.kill()


def main(words):
    if words not in ([], ['--largest']):
        sys.exit(__doc__)
    lines = ['| N | States | Peak of `info`, GB | Method | Whole process, s | Peak, GB | Formula, GB '
             '| Direct step, ns | Exlump 0, ns | Exlump 0.01, ns |', '|--:|--:|--:|---|--:|--:|--:|--:|--:|--:|']
    lines += [scale_row(n, gigabytes) for n, gigabytes in [(20, 8), (80, 8), (256, 8)] + [(512, 20)] * len(words)]
    gene = ROOT / 'models' / 'gene.prism'
    direct, arnoldi = busy_ratio(gene, '--steps', '3e4', '--method', 'direct'), busy_ratio(gene, '--steps', '1e5')
    lines += ['', f'With every core busy with something else, all threads take {direct:.2f} times as long as `--threads 1` '
              f'for 30,000 direct steps on gene, and {arnoldi:.2f} times for 100,000 steps by Arnoldi (medians of three).']
    print('\n'.join(lines))
    publish('scale', lines)


if __name__ == '__main__':
    main(sys.argv[1:])
