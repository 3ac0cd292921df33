"""The enumerator against reference counts, and against machines run without any shortcut."""

import itertools
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_ctm.machines import enumerate_machines
from aid_ctm.machines._search import Search
from aid_ctm.machines.shards import Split, run_shard
from aid_ctm.machines.space import Space
from aid_ctm.machines.workload import STEPS_PER_SECOND, estimate_workload

REFERENCE = Path(__file__).parents[2] / "reference"
MOVES = [(1, 0), (-1, 0), (0, 1), (0, -1)]


def actions(states, symbols, dimensions):
    """Every (symbol to write, move, next state); a halt has neither of the last two."""
    moving = itertools.product(range(symbols), MOVES[: 2 * dimensions], range(states))
    return [*moving, *((symbol, None, None) for symbol in range(symbols))]


def run(table, steps, blank=0):
    """The output, the first missing entry that the run needs, or None at the step limit."""
    tape, state, x, y = {}, 0, 0, 0
    for _ in range(steps):
        entry = (state, tape.get((x, y), blank))
        if entry not in table:
            return entry
        tape[x, y], move, state = table[entry]
        if move is None:
            xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*tape, strict=True))
            return "/".join("".join(str(tape.get((x, y), blank)) for x in xs) for y in ys)
        x, y = x + move[0], y + move[1]
    return None


def one_by_one(states, symbols, dimensions, steps):
    entries = list(itertools.product(range(states), range(symbols)))
    tables = itertools.product(actions(states, symbols, dimensions), repeat=len(entries))
    outputs = (
        run(dict(zip(entries, table, strict=True)), steps, blank)
        for table in tables
        for blank in range(symbols)
    )
    return Counter(filter(None, outputs))


def lazily(space, table, blank=0):
    """Branch on entries as they are needed, but use no symmetry and prove nothing."""
    outcome = run(table, space.steps, blank)
    counts = Counter()
    if isinstance(outcome, str):
        counts[outcome] = space.choices ** (space.entries - len(table))
    elif outcome:
        for action in actions(space.states, space.symbols, space.dimensions):
            counts.update(lazily(space, {**table, outcome: action}, blank))
    return counts


def assert_counts(result, expected, symbols):
    assert {output: result.count(output) for output in expected} == expected
    assert result.counts.items() <= expected.items()
    assert result.halting * symbols == expected.total()
    if symbols == 2:
        assert result.counts == expected


@pytest.mark.parametrize(
    ("states", "halting", "machines"),
    [(2, 3_044, 10_000), (3, 2_147_184, 7_529_536), (4, 2_985_384_480, 11_019_960_576)],
)
def test_reference_counts(states, halting, machines):
    rows = (REFERENCE / f"ctm-{states}-states.tsv").read_text().splitlines()[1:]
    result = enumerate_machines(states)
    assert (result.halting, result.machines) == (halting, machines)
    assert list(result.counts.items()) == [(s, int(count)) for s, count in map(str.split, rows)]


@pytest.mark.parametrize(
    ("states", "symbols", "dimensions"), [(1, 2, 1), (2, 2, 1), (1, 3, 1), (1, 3, 2), (2, 2, 2)]
)
def test_against_every_machine_run_one_by_one(states, symbols, dimensions):
    result = enumerate_machines(states, symbols=symbols, dimensions=dimensions, steps=7)
    assert_counts(result, one_by_one(states, symbols, dimensions, 7), symbols)


@pytest.mark.parametrize(
    ("states", "symbols", "dimensions", "steps"), [(2, 3, 1, 7), (2, 4, 1, 4), (2, 3, 2, 4)]
)
def test_against_a_search_without_symmetries(states, symbols, dimensions, steps):
    space = Space.from_options(states, symbols, dimensions, steps)
    expected = sum((lazily(space, {}, blank) for blank in range(symbols)), Counter())
    result = enumerate_machines(states, symbols=symbols, dimensions=dimensions, steps=steps)
    assert_counts(result, expected, symbols)


@given(st.sampled_from([(5, 2, 1), (2, 5, 1), (3, 3, 1), (4, 2, 2), (3, 3, 2)]), st.randoms())
def test_no_run_that_halts_is_taken_for_a_loop(size, random):
    """Deep in large spaces, where runs are long, the kernel finds what plain running finds."""
    space = Space.from_options(*size, steps=300)
    search, path, table = space.search(), b"", {}
    while len(table) < space.entries - 1:
        entry = run(table, space.steps)
        used = [(0, MOVES[0], 0), *table.values()]
        children = search.expand(path)
        onward = {
            (state * space.symbols + symbol) * 4 + MOVES.index(move): (symbol, move, state)
            for symbol, move, state in actions(*size)
            if move
            and state <= 1 + max(action[2] for action in used)
            and symbol <= 1 + max(action[0] for action in used)
            and (table or move == MOVES[0])
            and (move != MOVES[3] or any(action[1] == MOVES[2] for action in used))
        }
        live = [key for key in onward if run({**table, entry: onward[key]}, space.steps)]
        assert [child[-1] for child in children] == sorted(live)
        if not children:
            break
        path = random.choice(children)
        table[entry] = onward[path[-1]]


@pytest.mark.parametrize(
    ("states", "symbols", "longest"), [(2, 2, 6), (3, 2, 21), (4, 2, 107), (2, 3, 38)]
)
def test_busy_beavers_halt_at_the_limit_and_not_before(states, symbols, longest):
    before, at, after = (
        enumerate_machines(states, symbols=symbols, steps=steps).halting
        for steps in (longest - 1, longest, 3 * longest)
    )
    assert before < at == after


@given(st.sampled_from([(3, 2, 1), (2, 3, 2)]), st.integers(0, 7), st.integers(1, 40))
def test_any_split_gives_the_same_weights(size, depth, shards):
    space = Space.from_options(*size)
    weights, hands = Split(depth, shards).distribute(space)
    for roots in hands:
        weights.update(run_shard(space, roots))
    assert weights == run_shard(space, [b""])


def test_shards_are_even():
    space = Space.from_options(4)
    work = []
    for roots in Split.even(estimate_workload(space)).distribute(space)[1]:
        search = space.search()
        for path in roots:
            search.exhaust(path)
        work.append(search.work)
    assert max(work) < sum(work) / 10
    assert 0.5 < estimate_workload(space).seconds / (sum(work) / STEPS_PER_SECOND) < 2


def test_workers_change_nothing():
    from joblib import parallel_config

    serial = enumerate_machines(3, dimensions=2, jobs=1).counts
    assert enumerate_machines(3, dimensions=2, jobs=3).counts == serial
    with parallel_config(backend="threading", n_jobs=2):
        assert enumerate_machines(3, dimensions=2, jobs=None).counts == serial


@pytest.mark.parametrize("dimensions", [1, 2])
def test_max_size_drops_outputs_but_no_halting_run(dimensions):
    whole = enumerate_machines(3, dimensions=dimensions)
    small = enumerate_machines(3, dimensions=dimensions, max_size=3)
    kept = [s for s in whole.counts if s.count("/") < 3 and len(s.split("/")[0]) <= 3]
    assert list(small.counts) == kept != list(whole.counts)
    assert list(map(small.ctm, kept)) == list(map(whole.ctm, kept))
    with pytest.raises(aid.OptionError, match="max_size=3"):
        small.count("0000")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"states": 4, "symbols": 3, "max_size": 12}, r"roughly \d+ days.*--force"),
        ({"states": 5, "dimensions": 2}, r"roughly \d+ minutes.*--max-size 4"),
        ({"states": 7, "force": True}, r"roughly \d+ days.*2\^64"),
        ({"states": 12}, r"10\^\d+ years"),
        ({"states": 10**30}, "fewer states"),
    ],
)
def test_hopeless_runs_are_refused_with_an_estimate(options, message, tmp_path):
    with pytest.raises(aid.LimitError, match=message):
        enumerate_machines(**options, checkpoint=tmp_path / "run.json")
    assert not list(tmp_path.iterdir())


def test_force_starts_a_refused_run(monkeypatch):
    monkeypatch.setattr("aid_ctm.machines.workload.STEPS_PER_SECOND", 1e-4)
    with pytest.raises(aid.LimitError):
        enumerate_machines(2)
    assert enumerate_machines(2, force=True).halting == 3_044


@pytest.mark.parametrize(
    "options",
    [
        {"states": 0},
        {"states": 2.5},
        {"symbols": 1},
        {"symbols": 10},
        {"dimensions": 3},
        {"steps": 0},
        {"steps": 10**12},
        {"max_size": 0},
        {"jobs": 0},
        {"checkpoint": 7},
    ],
)
def test_bad_options_are_named(options):
    with pytest.raises(aid.OptionError, match=next(iter(options))):
        enumerate_machines(**{"states": 2, **options})


def test_the_kernel_checks_what_it_would_index_with():
    with pytest.raises(ValueError, match="cannot hold"):
        Search(17, 2, 1, 10, 10)
    with pytest.raises(ValueError, match="No node"):
        Search(2, 2, 1, 6, 6).exhaust(b"\xff")
