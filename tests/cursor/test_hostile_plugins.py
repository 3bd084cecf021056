"""Nothing that a Python plugin declares or returns corrupts memory. The sanitizers watch these."""

from contextlib import suppress
from itertools import islice
from random import Random

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen import stepper
from combgen._cursor.stepping.changes import Form
from combgen_brgc import Brgc
from combgen_combinations import Combinations
from kinds import KINDS, scripted
from support import SMALL_CODES, reflected, revolving_door

pytestmark = pytest.mark.filterwarnings("ignore")
COMPILED = not stepper.__file__.endswith(".py")


def subclass(base, **members):
    return type(base)("Mine", (base,), {"__module__": __name__, **members})


@attrs.frozen
class Johnson(combgen.BitCode):
    name, width, count, first, cyclic = "johnson", 200, 400, (0,) * 200, True

    def steps(self, start, backward):
        rank = sum(start) if start[0] else -sum(start)
        while True:
            yield (rank - backward) % 200
            rank += -1 if backward else 1


def johnson(rank):
    return tuple(int(i < rank % 400 <= i + 200) for i in range(200))


@pytest.mark.parametrize("dtype", ["uint8", "uint16", np.uint32, "uint64", "int64"])
def test_any_integer_type_gives_the_right_changes(dtype):
    cursor = subclass(Johnson, change_dtype=dtype)().cursor()
    cursor.advance(197)
    assert [cursor.move_next(), cursor.move_next(), cursor.move_prev()] == [197, 198, 198]
    assert list(cursor.objects(300)) == [johnson(rank) for rank in range(199, 499)]
    for k in (5, 20_000):
        for asked in (None, "int32"):
            start, changes = cursor.steps, cursor.take_changes(k, dtype=asked)
            assert changes.dtype == (asked or dtype)
            assert changes.tolist() == [(start + i) % 200 for i in range(k)]
    cursor.seek(johnson(0))
    assert [cursor.move_prev() for _ in range(200)] == list(range(200))[::-1]
    assert cursor.current == johnson(200)


def test_a_compiled_rule_writes_an_unsigned_type():
    code = subclass(Combinations, change_dtype="uint8")(200, 1)
    assert list(code.cursor().changes(199)) == [(i, i + 1) for i in range(199)]
    combgen.testing.check(subclass(Brgc, change_dtype="uint8", __qualname__="<locals>.Mine")(4))


@pytest.mark.parametrize("dtype", ["bool", "uint8", ">i4", "float16", "float64", "object"])
def test_any_type_of_numbers_gives_the_right_objects(dtype):
    rows = subclass(Brgc, dtype=dtype)(4).cursor().take(15)
    assert rows.dtype == dtype
    assert list(map(tuple, rows.tolist())) == reflected(4)[1:]


UNFIT = {
    "width": [-1, -3, 2.0, None, 2**63 - 1, 2**64],
    "alphabet": [-1, "2", 2**63],
    "change_shape": [2, (0,), (-1,), (2, 0), (2, 2), (2.0,), None],
    "change_dtype": ["float32", "bool", "object", "S3", "i1,i1", "nonsense", ">i2", "m8[s]"],
    "dtype": ["S1", "V0", "(2,)i1", "nonsense"],
    "change_kind": ["flop", ["flip"]],
}


@pytest.mark.parametrize(("name", "value"), [(n, v) for n in UNFIT for v in UNFIT[n]], ids=str)
def test_an_unfit_declaration_is_named(name, value):
    with pytest.raises(combgen.PluginError, match=name):
        subclass(Johnson, **{name: value})().cursor()


def test_a_dtype_that_is_too_narrow():
    with pytest.raises(combgen.PluginError, match="int8, which cannot hold 199"):
        subclass(Combinations, dtype="int8")(200, 2).cursor()


@pytest.mark.parametrize("change", [(0, 0), (1, 0), (299, 0), (7, 299)])
def test_an_exchange_of_an_absent_element(change):
    start = (2, 3, 4, 5, 6)
    code = subclass(type(scripted("exchange", [change], [start] * 2)), first=start)()
    with pytest.raises(combgen.PluginError, match="illegal step"):
        code.replay(start, np.array([change]))


def test_a_walker_that_writes_to_an_old_block():
    class Scribbler:
        def __init__(self, walker):
            self.walker, self.blocks = walker, []

        def fill(self, out):
            for block in self.blocks:
                block[:] = 127
            self.blocks.append(out)
            return self.walker.fill(out)

        def current(self):
            return self.walker.current()

    cursor = subclass(Brgc, walker=lambda _, *how: Scribbler(Brgc(6).walker(*how)))(6).cursor()
    assert list(cursor.objects(63)) == reflected(6)[1:]
    assert [cursor.prev() for _ in range(63)] == reflected(6)[-2::-1]


def test_a_hook_that_moves_its_cursor_is_refused():
    def invert(self, changes):
        while pending:
            cursor.seek(pending.pop())
        return changes

    pending, cursor = [(1, 1, 1)], subclass(Brgc, invert=invert, change_kind="flip")(3).cursor()
    with pytest.raises(combgen.CombgenError, match="inside one of its own calls"):
        cursor.move_prev()
    assert (cursor.current, cursor.prev()) == ((1, 1, 1), (1, 1, 0))


def test_a_family_with_sizes_of_its_own_steps_by_rank():
    same = subclass(Combinations, width=property(lambda self: self.k))(6, 3)
    assert same.stepper is None
    assert list(same) == revolving_door(6, 3)
    assert subclass(Combinations, cyclic=False).stepper is Combinations.stepper
    assert subclass(Johnson, stepper=Combinations.stepper).stepper is None


@pytest.mark.skipif(not COMPILED, reason="combgen is not compiled")
def test_a_rule_without_its_work_arrays():
    class Hasty(Combinations.stepper):
        def __init__(self, *how):
            stepper.Stepper.__init__(self, *how)

    with pytest.raises(combgen.PluginError, match="Hasty must be compiled"):
        Hasty(Combinations(6, 3), (0, 1, 2), False)
    blank = Hasty.__new__(Hasty)
    assert blank.current() == ()
    with pytest.raises(combgen.ParameterError):
        blank.fill(np.zeros((9, 2), "int8"))


# Plugins that misbehave at random

NUMBERS = [0, 1, 2, 4, 5, 6, -1, -2, 127, 128, 255, 299, 300, -128, 2**15, 2**31, 2**62, -(2**63)]
JUNK = [None, 1.5, "1", (), [[]], 2**64, True, np.int64(1), *NUMBERS]
TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint64", "int64", ">i2", "f4", "O", "?"]


def fickle(rng, usual, others):
    """Return a property that now and then has another value."""
    return property(lambda self: rng.choice(others) if rng.random() < 0.2 else usual)


def hostile(rng, cursors):
    """Return a code whose every hook is right, except now and then."""
    kind, rate = rng.choice(list(KINDS)), rng.choice([0.002, 0.02, 0.2])
    meaning, first, alphabet, draw = KINDS[kind]
    arity, blocks = meaning.__code__.co_argcount - 1, []

    def errs():
        return rng.random() < rate

    def meddle():
        if cursors and errs():
            cursor = cursors.pop()
            with suppress(Exception):
                rng.choice(CALLS)(cursor, rng.choice([1, 40, 600]))
            cursors.append(cursor)
        if blocks and errs():
            with suppress(Exception):
                rng.choice(ABUSES)(rng.choice(blocks), rng.choice(NUMBERS))

    class Walker:
        def __init__(self, code, start, backward):
            meddle()
            self.state = list(start)

        def fill(self, out):
            made = min(len(out), 300)
            for i in range(made):
                out[i] = np.array(change := draw(rng, self.state)).reshape(out.shape[1:])
                meaning(self.state, *change)
            if made and errs():
                out.flat[rng.randrange(made)] = np.array(rng.choice(NUMBERS)).astype(out.dtype)
            blocks.extend([out, owner(out)])  # so that NumPy's resize can tell that it is in use
            meddle()
            return rng.choice([*JUNK, len(out), len(out) + 1]) if errs() else made

        def current(self):
            meddle()
            obj = list(map(int, self.state))
            if errs():
                obj[rng.randrange(5) :] = rng.choices(JUNK, k=rng.randrange(3))
            return rng.choice(JUNK) if errs() else tuple(obj)

    def mutate(self, state, change):
        meddle()
        meaning(state, *(change if arity > 1 else [change]))
        state[:] = rng.choices(JUNK, k=rng.choice([4, 5, 6])) if errs() else map(int, state)

    def invert(self, changes):
        blocks.extend([changes, owner(changes)])
        meddle()
        return rng.choice([*JUNK, changes[:0], changes * 99.5]) if errs() else changes

    members = {
        "name": "hostile", "count": 10**6, "count_at_least": 50, "first": first,
        "width": 5, "alphabet": alphabet, "change_shape": (arity,) * (arity > 1),
        "change_kind": rng.choice([kind, kind, None]),
        "change_dtype": "int32", "dtype": "int32",
        "flaw": lambda self, obj: None, "change_between": lambda self, a, b: None,
        "mutate": mutate, "invert": invert, "walker": lambda *how: Walker(*how),
        "item_form": rng.choice([combgen.item_forms.Counts, combgen.item_forms.Indexes]),
    }  # fmt: skip
    others = {
        "width": [-2, 0, 1, 4, 6, 200],
        "alphabet": [-1, 0, 1, 3, 400],
        "change_shape": [(), (0,), (1,), (2,), (3,), (5,), (2, 0)],
        "change_kind": list(KINDS),
        "change_dtype": TYPES,
        "dtype": TYPES,
    }
    for name in rng.sample(list(others), rng.randrange(3)):
        constant = rng.choice(others[name])
        members[name] = rng.choice([constant, fickle(rng, members[name], others[name])])
    return attrs.frozen(subclass(combgen.Code, **members))()


def owner(block):
    return block if block.base is None else block.base


ABUSES = [
    lambda block, n: block.fill(n),
    lambda block, n: owner(block).fill(n),
    lambda block, n: block.resize(n % 7),
    lambda block, n: owner(block).resize(n % 7),
    lambda block, n: setattr(block, "dtype", "int8"),
    lambda block, n: setattr(owner(block), "dtype", "int8"),
    lambda block, n: setattr(owner(block), "shape", (-1,)),
    lambda block, n: block.setflags(write=False),
]
CALLS = [
    lambda cursor, k: [cursor.move_next() for _ in range(k)],
    lambda cursor, k: [cursor.prev() for _ in range(k)],
    lambda cursor, k: list(cursor.objects(k)),
    lambda cursor, k: cursor.advance(k),
    lambda cursor, k: cursor.advance(-k),
    lambda cursor, k: cursor.take(k),
    lambda cursor, k: cursor.take_changes(k),
    lambda cursor, k: cursor.take_changes(17_000),
    lambda cursor, k: cursor.take_changes(k, dtype="int64"),
    lambda cursor, k: (cursor.peek_next(), cursor.peek_prev(), cursor.view),
    lambda cursor, k: cursor.seek(cursor.code.first),
    lambda cursor, k: list(islice(cursor.code, k)),
    lambda cursor, k: next(cursor.code.batches(k)),
]


def drive(rng, cursor):
    """Any call may raise, but an object that the cursor gives has the sizes that it began with."""
    form, reached = cursor.code._change_form, 0
    for _ in range(8):
        with suppress(Exception):
            rng.choice(CALLS)(cursor, rng.choice([1, 3, 40]))
        try:
            obj = cursor.current
        except Exception:
            continue
        assert len(obj) == form.width
        assert all(0 <= entry <= max(form.alphabet, 2) for entry in obj)  # 2 ^ 1 is 3
        reached += 1
    return reached


@pytest.mark.parametrize("seed", range(8))
def test_hostile_plugins(seed):
    rng, reached = Random(seed), 0
    for _ in range(40):
        cursors = []
        try:
            cursor = hostile(rng, cursors).cursor()
        except combgen.PluginError:
            continue
        cursors.append(cursor)
        reached += drive(rng, cursor)
        with suppress(Exception):
            items = tuple("abcdefg"[: rng.choice([0, 5, 7])])
            list(cursor._in_form(Form(cursor.code).over(items)).objects(3))
    assert reached > 50


@pytest.mark.parametrize("name", SMALL_CODES)
def test_hostile_subclasses(name):
    rng, code, reached = Random(name), combgen.get(name, **SMALL_CODES[name]), 0
    for _ in range(30):
        width = code.width + rng.choice([0, 0, 0, -1, 1, 40])
        alphabet = code.alphabet + rng.choice([0, 0, 0, -1, 40])
        objects = [tuple(rng.choices(range(alphabet), k=width)) for _ in range(4)]
        members = {
            "first": rng.choice([code.first, *objects]),
            "last": rng.choice([*objects, (10**6,) * width, ()]),
            "cyclic": True,
            "flaw": lambda self, obj: None,
            "change_between": lambda self, a, b: (0, 1) if code.change_shape else 0,
            "change_dtype": rng.choice(TYPES),
            "object_at": lambda self, rank, objects=objects: objects[rank % 4],
        }
        members = {key: value for key, value in members.items() if rng.random() < 0.6}
        if (width, alphabet) != (code.width, code.alphabet):
            members.update(width=width, alphabet=alphabet, walker=type(code).walker)
        try:
            cursor = subclass(type(code), **members)(**code.params).cursor()
        except Exception:
            continue
        reached += drive(rng, cursor)
    assert reached


@pytest.mark.parametrize("extra", [1, 1 << 15])
def test_a_walker_that_claims_too_many_steps_cannot_outrun_an_advance(extra):
    class Walker:
        def fill(self, out):
            return len(out) + extra

        def current(self):
            return (0, 0, 0)

    members = {"name": "boastful", "width": 3, "first": (0, 0, 0), "walker": lambda *_: Walker()}
    cursor = attrs.frozen(subclass(combgen.BitCode, **members))().cursor()
    with pytest.raises(combgen.PluginError, match="claims"):
        cursor.advance(600)
    assert cursor.steps == 0
