"""What the scripts that time whole processes share."""
import json
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*words, env=None):
    return subprocess.run([str(word) for word in words], check=True, capture_output=True, text=True, env=env).stdout


def chainfold(*words, env=None):
    return run(ROOT / 'chainfold', *words, env=env)


def seconds_a_step(model, steps, *words, env=None):
    """The time of one direct step, as a difference of two runs, which cancels the warm-up."""
    def seconds(count):
        direct = ('--steps', count, '--method', 'direct', '--no-early-stop', '--initial', 'random:1', '--json')
        return json.loads(chainfold('solve', model, *direct, *words, env=env))['seconds']

    return (seconds(3 * steps) - seconds(steps)) / (2 * steps)


def publish(name, lines):
    """Replaces what stands between the named marks in docs/performance.md."""
    page = ROOT / 'docs' / 'performance.md'
    marked = rf'(?s)(?<=<!-- {name} -->\n).*(?=<!-- /{name} -->)'
    draft = page.with_suffix('.tmp')
    draft.write_text(re.sub(marked, lambda _: '\n'.join(lines) + '\n', page.read_text(encoding='utf-8')), encoding='utf-8')
    draft.replace(page)
