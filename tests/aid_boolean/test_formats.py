"""BooleanNet, .cnet and SBML-qual give the dynamics of the same model in .bnet."""

import itertools
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import aidcore as aid
from aid_boolean import BooleanNetwork, attractors
from aid_boolean.formats.choosing import format_of

BNET = "A, S & !B\nB, A | B\n"
BOOLEANNET = "# made up\nS = A = True\nB = Random\n\n1: A* = S AND not B\n2: B *= A or(B)\n"
CNET = (
    "# made up\n.v 3\n.l 1 A\n.l 2 B\n.l 3 S\n.n 1 2 3 2\n10 1\n.n 2 2 1 2\n1- 1\n21 1\n"
    "00 0\n.n 3 0\n.e\n"
)


def apply(action, *operands):
    return f"<apply><{action}/>{''.join(operands)}</apply>"


def level(action, name, value=1):
    return apply(action, f"<ci> {name} </ci>", f'<cn type="integer">{value}</cn>')


def transition(name, condition, default=0, inputs=""):
    return (
        f"<q:transition><q:listOfInputs>{inputs}</q:listOfInputs>"
        f'<q:listOfOutputs><q:output q:qualitativeSpecies="{name}"/></q:listOfOutputs>'
        f'<q:listOfFunctionTerms><q:defaultTerm q:resultLevel="{default}"/>'
        f'<q:functionTerm q:resultLevel="{1 - default}"><math>{condition}</math></q:functionTerm>'
        "</q:listOfFunctionTerms></q:transition>"
    )


def sbml(*transitions, top=1):
    species = "".join(f'<q:qualitativeSpecies q:id="{name}" q:maxLevel="{top}"/>' for name in "ABS")
    return (
        '<?xml version="1.0"?>\n<sbml xmlns:q="urn:q"><model>'
        f"{species}{''.join(transitions)}</model></sbml>"
    )


SBML = sbml(
    transition(
        "A",
        apply("and", apply("geq", "<ci>S</ci>", "<ci>theta</ci>"), level("lt", "B")),
        inputs='<q:input q:id="theta" q:qualitativeSpecies="S" q:thresholdLevel="1"/>',
    ),
    transition("B", apply("not", apply("or", level("eq", "A"), level("neq", "B", 0))), default=1),
)


def steps(network):
    states = itertools.product((0, 1), repeat=len(network.nodes))
    return network.nodes, [str(network.run(state, steps=1)) for state in states]


@pytest.mark.parametrize("text", [BOOLEANNET, CNET, SBML], ids=["booleannet", "cnet", "sbml"])
def test_the_same_model(run, tmp_path, text):
    expected = BooleanNetwork.parse(BNET)
    with zipfile.ZipFile(path := tmp_path / "model.zip", "w") as archive:
        archive.writestr("model.txt", text)
    assert steps(BooleanNetwork.parse(text)) == steps(BooleanNetwork.read(path)) == steps(expected)
    assert aid.read(path) == expected.wiring
    result = run("attractors", path, "-f", "csv")
    assert (result.exit_code, len(result.stdout.splitlines()) - 1) == (0, len(attractors(expected)))


@pytest.mark.parametrize(
    ("condition", "rule"),
    [
        (apply("xor", level("eq", "B"), level("eq", "S")), "B & !S | !B & S"),
        (apply("implies", level("gt", "B", 0), "<ci>S</ci>"), "!B | S"),
        (apply("leq", "<ci>B</ci>", "<ci>S</ci>", "<cn>0</cn>"), "!B & !S"),
        (apply("and"), "1"),
        ("<false/>", "0"),
        ("<apply><not/>" * 501 + level("eq", "B") + "</apply>" * 501, "!B"),
    ],
    ids=range(6),
)
def test_conditions(condition, rule):
    expected = BooleanNetwork.parse(f"A, {rule}\nB, B\nS, S")
    assert steps(BooleanNetwork.parse(sbml(transition("A", condition)))) == steps(expected)


@given(st.lists(st.sampled_from("01"), min_size=8, max_size=8))
def test_any_truth_table(results):
    rows = "".join(f"{row:03b} {result}\n" for row, result in enumerate(results))
    network = BooleanNetwork.parse(f".v 3\n.n 1 3 1 2 3\n{rows}.n 2 0\n.n 3 0\n1\n")
    assert [text[4:] for text in steps(network)[1]] == [
        f"{result}{row >> 1 & 1}1" for row, result in enumerate(results)
    ]
    assert len(network.wiring.edges()[0]) == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (sbml(top=2), "multi-valued model: 'A' reaches level 2"),
        (
            SBML.replace('resultLevel="1"', 'resultLevel="3"'),
            "multi-valued model: 'A' reaches level 3",
        ),
        (".v 1\n.n 1 1 1\n0 2\n", "line 3: this is a multi-valued model"),
        ("A = 2\nA* = A\n", "multi-valued model"),
        ("targets, factors\nA:2, B\n", "multi-valued model"),
        ("<sbml><model/></sbml>", "no qualitative species"),
        (
            sbml(transition("A", apply("eq", apply("plus"), "<cn>1</cn>"))),
            "<plus> is not supported",
        ),
        (sbml(transition("A", level("eq", "Z"))), "'Z' is no species"),
        (".v 2\n.n 1 0\n", "truncated"),
        ("A* = B\nB* = A and Random\n", "line 2, column 12: a rule with Random"),
        ("A* = B\nA* = not B\n", "already has a rule"),
    ],
    ids=range(11),
)
def test_refusals(text, cause):
    with pytest.raises(aid.InputError, match=cause):
        BooleanNetwork.parse(text)


def test_repeated_arguments_count_and_constants_are_state():
    counted = BooleanNetwork.parse("a, a\nb, b\nc, sumgt(a, a, b, 1)")
    assert str(counted.run("100", steps=1)) == "100\n101"
    assert attractors(BooleanNetwork.parse("s, 1\na, a & s")).basins.tolist() == [3, 1]


def test_only_booleannet_has_a_plus_in_its_names():
    assert set(BooleanNetwork.parse("Ca2+c* = ABA\nABA* = not Ca2+c\n").nodes) == {"Ca2+c", "ABA"}
    with pytest.raises(aid.InputError, match="found '\\+'"):
        BooleanNetwork.parse("a, a+b\n")


@pytest.mark.parametrize(
    "text",
    [
        "Gene\tRule\nA\t( S ) and not ( B )\nB\tA or B\n",
        'My model\n"node","function"\n"A","S & !B"\n"B","A | B"\n',
        "Gene\tRule\tSource\nA\tS and not B\tLee, 2004\nB\tA or B\n",
        "gene rule\r\nA S AND NOT B\r\nB A or B\r\n",
    ],
)
def test_a_table_of_rules(tmp_path, text):
    (path := tmp_path / "rules.txt").write_text(text)
    assert steps(BooleanNetwork.read(path)) == steps(BooleanNetwork.parse(BNET))
    assert aid.read(path) == BooleanNetwork.parse(BNET).wiring


@pytest.mark.parametrize(
    "text", ["Gene\tFunction\nA\ttransport and binding\nB\trepair\n", "node,function\na,b\nb,c\n"]
)
def test_other_tables_are_no_rules(text):
    assert format_of(text) is None


def test_a_slip_in_a_table_of_rules():
    with pytest.raises(aid.InputError, match="line 3, column 6: expected a name"):
        BooleanNetwork.parse("Gene\tRule\nA\tnot B\nB\tA and\n")


def test_cnet_tells_nodes_apart_by_number():
    tables = "".join(f".n {node} 1 {node % 3 + 1}\n1 1\n" for node in (1, 2, 3))
    model = BooleanNetwork.parse(f".v 3\n.l 1 wg\n.l 2 wg\n.l 3 wg_1\n{tables}")
    assert model.nodes == ("wg_1_1", "wg_2", "wg_1")
    assert str(model.run("100", steps=2)).split() == ["100", "001", "010"]


@pytest.mark.parametrize(
    ("condition", "start", "is_boolean"),
    [
        (level("geq", "S", 2), "", False),
        (level("eq", "S", 3), "", False),
        (level("gt", "S", 1), "", False),
        (apply("lt", "<cn>1</cn>", "<ci>S</ci>"), "", False),
        (level("geq", "S", 1), 'q:initialLevel="2"', False),
        (level("geq", "S", 1), 'q:initialLevel="1"', True),
        (level("eq", "S", 0), "", True),
    ],
)
def test_levels_show_without_a_max_level(condition, start, is_boolean):
    text = sbml(transition("A", condition)).replace('"S" q:maxLevel="1"', f'"S" {start}')
    if is_boolean:
        assert BooleanNetwork.parse(text).nodes == ("A", "B", "S")
    else:
        with pytest.raises(aid.InputError, match=r"multi-valued model: 'S' reaches level [23]"):
            BooleanNetwork.parse(text)
