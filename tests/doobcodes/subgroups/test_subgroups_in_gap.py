"""The group theory by itself, against GAP's general methods. No search runs here."""

import pytest
from helpers import tool

from doobcodes.subgroups.gap import start_gap
from doobcore.runtime.limits import Deadline


@pytest.fixture(scope="module")
def gap():
    with start_gap(tool("gap"), Deadline()) as session:
        yield lambda text: session.evaluate(f"DoobJson({' '.join(text.split())})")


def climbed_orders(gap, start, alive):
    """The orders of all candidates, if `alive` decides by a candidate's order and matrices."""
    gap(f"Length(DoobStart({start}))")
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
    assert climbed_orders(gap, "2, 0", lambda order, rows: True) == expected


SIMPLE = {
    **{f"AlternatingGroup({n})": "Stabilizer(h, 1)" for n in (5, 6, 7, 8, 9)},
    **{f"PSL({n}, 2)": "Stabilizer(h, 1)" for n in (5, 6, 7)},
    **dict.fromkeys(["PSL(2, 8)", "PSL(3, 4)", "PSp(6, 2)"], "Stabilizer(h, 1)"),
    "PSL(3, 2)": "Normalizer(h, SylowSubgroup(h, 7))",
    "PSU(3, 3)": "Centralizer(h, First(Centre(SylowSubgroup(h, 2)), x -> Order(x) = 2))",
    "PSp(4, 3)": "Image(IsomorphicSubgroups(h, AlternatingGroup(6))[1])",
}
"""Each simple group h, with a subgroup from which the climb reaches it."""


def test_no_other_simple_group_can_occur(gap):
    orders = gap(
        """Filtered(DivisorsInt(Size(GL(7, 2))),
            n -> n mod 4 = 0 and IsomorphismTypeInfoFiniteSimpleGroup(n) <> fail)"""
    )
    with_order_16 = ["PSL(2, 31)", "PSL(2, 127)"]
    assert orders == gap(f"Set([{', '.join([*SIMPLE, *with_order_16])}], Size)")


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
