"""The group theory by itself, against GAP's general methods. No search runs here."""

import pytest
from helpers import tool

from doobcodes.subgroups.gap import start_gap
from doobcore.runtime.limits import Deadline


@pytest.fixture(scope="module")
def gap():
    with start_gap(tool("gap"), Deadline()) as session:
        yield lambda text: session.evaluate(f"DoobJson({' '.join(text.split())})")


def climbed_orders(gap, start, alive, switches="false, false"):
    """The orders of all candidates, if `alive` decides by a candidate's order and matrices."""
    gap(f"Length(DoobStart({start}, {switches}))")
    orders, numbers = [], []
    while described := gap(f"EvalString(DoobAdvance({numbers}))"):
        numbered = enumerate(described, len(orders) + 1)
        numbers = [number for number, (order, _, rows, _) in numbered if alive(order, rows)]
        orders += [order for order, *_ in described]
    return sorted(orders)


def test_with_nothing_refuted_the_climb_finds_every_subgroup(gap):
    expected = gap(
        """SortedList(List(Filtered(ConjugacyClassesSubgroups(DoobSpace([4, 4]).whole),
            class -> IsSubgroup(Representative(class), DoobSpace([4, 4]).signs)),
            class -> Size(Representative(class))))"""
    )
    assert climbed_orders(gap, "2, 0, false", lambda order, rows: True) == expected


@pytest.mark.slow
def test_lifting_finds_what_the_plain_climb_does(gap):
    """All groups in GL(3,Z4) that meet the matrices I + 2A in 1 and -1 only."""

    def outside_the_kernel(order, matrices):
        identity = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]
        reduced = [[[entry % 2 for entry in row] for row in rows] for rows in matrices]
        return order == 2 or any(rows != identity for rows in reduced)

    lifted = climbed_orders(gap, "3, 0, true", outside_the_kernel)
    assert lifted == climbed_orders(gap, "3, 0, false", outside_the_kernel)
    assert lifted[-1] == 336


def test_the_odd_climb_finds_every_subgroup_of_odd_order(gap):
    expected = gap(
        """SortedList(2 * Filtered(List(ConjugacyClassesSubgroups(AlternatingGroup(8)),
            class -> Size(Representative(class))), IsOddInt))"""
    )
    assert climbed_orders(gap, "4, 0, true", lambda order, rows: True, "false, true") == expected


def test_the_lemma_leaves_one_element_of_order_2_for_each_number_of_swaps(gap):
    orders = climbed_orders(gap, "6, 0, true", lambda order, rows: order == 2, "true, false")
    assert orders.count(4) == 3


@pytest.mark.parametrize(("size", "classes"), [(1, 1), (2, 4), (3, 7), (4, 20), (5, 37)])
def test_similarity_classes_up_to_adding_the_identity(gap, size, classes):
    """There are 2, 6, 14, 34 and 74 classes, and adding I fixes 0, 2, 0, 6 and 0 of them."""
    assert gap(f"Length(DoobKernelBlocks({size}))") == classes


SIMPLE = {
    **{f"AlternatingGroup({n})": "Stabilizer(h, 1)" for n in (5, 6, 7, 8, 9)},
    **{f"PSL({n}, 2)": "Stabilizer(h, 1)" for n in (5, 6, 7)},
    **dict.fromkeys(["PSL(2, 8)", "PSL(3, 4)", "PSp(6, 2)"], "Stabilizer(h, 1)"),
    "PSL(3, 2)": "Normalizer(h, SylowSubgroup(h, 7))",
    "PSU(3, 3)": "Centralizer(h, First(Centre(SylowSubgroup(h, 2)), x -> Order(x) = 2))",
    "PSL(2, 16)": "Image(IsomorphicSubgroups(h, AlternatingGroup(5))[1])",
    "PSL(2, 17)": "Image(IsomorphicSubgroups(h, SymmetricGroup(4))[1])",
    "PSp(4, 3)": "Image(IsomorphicSubgroups(h, AlternatingGroup(6))[1])",
}
"""Each simple group h, with a subgroup from which the climb reaches it."""


def test_no_other_simple_group_can_occur(gap):
    orders = gap(
        """Filtered(DivisorsInt(Size(GL(8, 2))),
            n -> n mod 4 = 0 and (n mod 128 > 0 or Size(GL(7, 2)) mod n = 0)
                and IsomorphismTypeInfoFiniteSimpleGroup(n) <> fail)"""
    )
    with_order_16_or_25 = ["PSL(2, 31)", "PSL(2, 127)", "PSL(2, 49)"]
    assert orders == gap(f"Set([{', '.join([*SIMPLE, *with_order_16_or_25])}], Size)")


@pytest.mark.parametrize(("simple", "subgroup"), SIMPLE.items())
def test_each_simple_group_is_reached_by_an_involution(gap, simple, subgroup):
    """Random elements stand in for all of them, which in the larger groups are too many."""
    order, solvable, reached = gap(
        f"""CallFuncList(function(h)
            local a, power, reaches;
            a := {subgroup};
            power := {{x, p}} -> x^(Order(x) / Gcd(Order(x), p));
            reaches := function(p)
                local odd, x;
                odd := power(Random(a), p);
                x := power(Random(Normalizer(h, Group(odd))), 2);
                return Order(odd) = p and Order(x) = 2 and ClosureGroup(a, x) = h;
            end;
            return [Size(a), String(IsSolvableGroup(a)),
                String(a <> h and ForAny([1 .. 200], i -> reaches(3) or reaches(7)))];
        end, [{simple}])"""
    )
    assert reached == "true"
    assert solvable == "false" or order in gap("DOOB_SOLVABLE_ORDERS")


def test_a_group_is_described_without_the_library_of_small_groups(gap):
    groups = (
        "CyclicGroup(6), SymmetricGroup(4), DirectProduct(CyclicGroup(IsPermGroup, 2), PSL(2, 5))"
    )
    assert gap(f"List([{groups}], DoobSeries)") == [
        "C2 x C3",
        "(C2 x C2) . (C3) . (C2)",
        "A5 . (C2)",
    ]


def test_conjugacy_by_modules_agrees_with_the_general_test(gap):
    """Pairs of subgroups of order 4 in a Sylow subgroup of GL(4,2)."""
    verdicts = gap(
        """CallFuncList(function(space)
            local groups, verdict;
            groups := ConjugacyClassesSubgroups(SylowSubgroup(space.whole, 2));
            groups := Filtered(List(groups, Representative), group -> Size(group) = 4);
            verdict := function(one, other)
                local x;
                x := DoobConjugatorByModules(space, one, other);
                return String([IsConjugate(space.whole, one, other), x <> fail and one^x = other]);
            end;
            return SetX(groups, groups{[1, 5 .. 4 * QuoInt(Length(groups) - 1, 4) + 1]}, verdict);
        end, [DoobSpace([2, 2, 2, 2])])"""
    )
    assert verdicts == ["[ false, false ]", "[ true, true ]"]
