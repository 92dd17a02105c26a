#!/usr/bin/env python3
"""Measures chainfold on growing cluster models, in a fresh process, and on a busy machine.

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
    chosen, chosen_seconds, _ = whole_process('solve', *model, '--time', 100, env=env)
    answer, seconds, peak = whole_process('solve', *model, '--time', 100, '--method', 'hybrid', env=env)
    size = answer['results'][0]['size']
    predicted = 44 * (transitions + states) + 140 * states
    lumped = [json.loads(chainfold('solve', *model, '--steps', 0, '--epsilon', epsilon, '--json', env=env))
              for epsilon in (0, 0.01)]
    share = lumped[0]['results'][0]['size'] / states
    predicted = predicted * (1 + share) + 8 * share * states * size
    step = seconds_a_step(CLUSTER, int(WORK / transitions), *model[1:], env=env)
    lumping = [each['seconds'] for each in lumped]
    return (f'| {n} | {states:,} | {reading_peak / 1e9:.2f} | {chosen["method"]} | {chosen_seconds:.1f} '
            f'| {seconds:.1f} | {peak / 1e9:.2f} | {predicted / 1e9:.2f} | {1e9 * step / transitions:.2f} '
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


def fresh_ratio(gene):
    """All direct steps over auto, and auto's method, each in a process of its own."""
    def solve(*more):
        question = ('--steps', '1e5', '--tolerance', '1e-8', '--initial', 'random:1', '--json')
        return json.loads(chainfold('solve', gene, *question, *more))

    pairs = [(solve('--method', 'direct', '--no-early-stop'), solve()) for _ in range(5)]
    return statistics.median(direct['seconds'] / auto['seconds'] for direct, auto in pairs), pairs[0][1]['method']


def main(words):
    if words not in ([], ['--largest']):
        sys.exit(__doc__)
    lines = ['| N | States | Peak of `info`, GB | Method of auto | Auto, s | Hybrid, s | Its peak, GB | Formula, GB '
             '| Direct step, ns | Exlump 0, ns | Exlump 0.01, ns |', '|--:|--:|--:|---|--:|--:|--:|--:|--:|--:|--:|']
    lines += [scale_row(n, gigabytes) for n, gigabytes in [(20, 8), (80, 8), (256, 8)] + [(512, 20)] * len(words)]
    gene = ROOT / 'models' / 'gene.prism'
    direct, auto = busy_ratio(gene, '--steps', '3e4', '--method', 'direct'), busy_ratio(gene, '--steps', '1e5')
    lines += ['', f'With every core busy with something else, all threads take {direct:.2f} times as long as `--threads 1` '
              f'for 30,000 direct steps on gene, and {auto:.2f} times for 100,000 steps by auto (medians of three).']
    ratio, method = fresh_ratio(gene)
    lines += ['', f'In a fresh process, on gene at 1e5 steps and 1e-8 from a random start, auto ({method}) solves '
              f'{ratio:.1f} times as fast as all direct steps (median of five, without building).']
    print('\n'.join(lines))
    publish('scale', lines)


if __name__ == '__main__':
    main(sys.argv[1:])
