import warnings
from fractions import Fraction

import numpy as np
import pytest

from cnotopt import InputWarning, loads
from cnotopt.circuit.angle import Angle
from cnotopt.circuit.gates import Gate, Kind
from tests.formats.support import equal_up_to_phase, qc, quietly, unitary

pytestmark = pytest.mark.filterwarnings("error::cnotopt.InputWarning")


def gates(body, subcircuits=""):
    return loads(qc(body, subcircuits=subcircuits)).gates


@pytest.mark.parametrize(
    ("names", "kind", "widths"),
    [
        ("tof Tof TOF not NOT X x t0 t1 t2 T5", Kind.X, (1, 2, 3, 4)),
        ("cnot CNOT cx", Kind.X, (2,)),
        ("Z z", Kind.Z, (1, 2, 3, 4)),
        ("cz CZ", Kind.Z, (2,)),
        ("Zd ccz", Kind.Z, (3,)),
        ("H h", Kind.H, (1, 2)),
        ("Y y", Kind.Y, (1, 2)),
        ("S s P p", Kind.S, (1, 2)),
        ("S* P* p*", Kind.SDG, (1, 2)),
        ("T t", Kind.T, (1,)),
        ("T* t*", Kind.TDG, (1, 2)),
        ("swap SWAP fred f f3 F2 F5", Kind.SWAP, (2, 3, 4)),
        ("measure MEASURE", Kind.MEASURE, (1,)),
        ("reset", Kind.RESET, (1,)),
    ],
)
def test_every_spelling(names, kind, widths):
    for name in names.split():
        for width in widths:
            # The second line takes the fast path, which must agree with the parser.
            body = f"{name} {' '.join('abcd'[:width])} / {name} {' '.join('dcba'[:width])}"
            assert gates(body) == (
                Gate(kind, (0, 1, 2, 3)[:width]),
                Gate(kind, (3, 2, 1, 0)[:width]),
            )


@pytest.mark.parametrize(
    "text",
    [
        ".v a,b\n.i a,b\nbegin\nt2 a,b\nh b\nend",
        '.v "a" "b"\nBEGIN\ntof "a" , b\nH "b"\nEND\n',
        ".v a b; BEGIN; tof a b;; H b; END;",
        "\n\t.v\ta\tb\t\n\n.i a b # BEGIN\nBEGIN # END\n\n# END\n  tof a b # H a\nH b#\nEND\n# bye",
        ".i a b\n.c\n.ol\n.ov\n.v a b\nBEGIN \ntof\u00a0a\u00a0b\nH b\nEND",
        "num bits: 2\n.v a b\nBEGIN\ntof a b\nb : H\nEND\n",
    ],
)
def test_layout_does_not_matter(text):
    assert loads(text) == loads(".v a b\n.i a b\nBEGIN\ntof a b\nH b\nEND\n")


def test_end_in_a_comment_or_a_name_does_not_end_the_file():
    circuit = loads(qc("H END / tof begin END / H SEND", "# END of .v BEGIN / .v begin END SEND"))
    assert [gate.wires for gate in circuit.gates] == [(1,), (0, 1), (2,)]
    assert circuit.comments == (" END of .v BEGIN",)


def test_names_keep_their_case_and_may_hold_anything_in_quotes():
    circuit = loads(
        qc('tof a A / tof "x #;y" é_1 / tof "a\'" a / tof a\' A', '.v a A é_1 "x #;y" "a\'"')
    )
    assert circuit.wires == ("a", "A", "é_1", "x #;y", "a'")
    assert [gate.wires for gate in circuit.gates] == [(0, 1), (3, 2), (4, 0), (0, 1)]
    assert [gate.negated for gate in circuit.gates] == [(), (), (), (0,)]


def test_the_header():
    circuit = loads(qc("", ".v a b c / .i b / .o c a / .c 0 0 / .ol x x z"))
    assert (circuit.inputs, circuit.outputs, circuit.labels) == (
        ("b",),
        ("c", "a"),
        ("x", "x", "z"),
    )
    assert (circuit.gates, circuit.permutation) == ((), None)


def test_a_missing_input_line_means_all_wires_and_an_empty_one_none():
    assert loads(qc("", ".v a b")).inputs == ("a", "b")
    assert loads(qc("", ".v a b / .i")).inputs == ()


def test_a_start_value_of_one_becomes_an_x_and_says_so():
    with pytest.warns(InputWarning, match=r":3:1: a start value of 1 is read as an X"):
        circuit = loads(qc("H a", ".v a b c d / .i c a / .c 0 1"))
    assert circuit.gates == (Gate(Kind.X, (3,)), Gate(Kind.H, (0,)))


def test_a_repeated_z_operand_counts_once_with_one_warning():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = gates("Z a b a / Z c d c / Zd a b a / Z b b")
    assert [gate.wires for gate in found] == [(0, 1), (2, 3), (0, 1), (1,)]
    assert len(caught) == 1 and ":4:3: Z names a wire twice" in str(caught[0].message)


def test_a_repeated_z_operand_keeps_its_negative_controls():
    assert quietly(gates, "Z a b' a") == (Gate(Kind.Z, (1, 0), negated=(0,)),)


def test_t_on_two_wires_is_controlled_t_with_a_warning():
    with pytest.warns(InputWarning, match="controlled T"):
        assert gates("T a b") == (Gate(Kind.T, (0, 1)),)


@pytest.mark.parametrize(
    ("text", "kind", "angle"),
    [
        ("Rz(0.5)", Kind.PHASE, Angle(radians=0.5)),
        ("RZ(0.5)", Kind.PHASE, Angle(Fraction(1, 2))),
        ("RZ(0.1)", Kind.PHASE, Angle(Fraction(1, 10))),
        ("Rz(-3.2e-2)", Kind.PHASE, Angle(radians=-0.032)),
        ("Rz(-3pi/2^4)", Kind.PHASE, Angle(Fraction(-3, 16))),
        ("Rz(pi)", Kind.PHASE, Angle(Fraction(1))),
        ("rz(3*pi/4)", Kind.PHASE, Angle(Fraction(3, 4))),
        ("Rz(0.7853981633974483)", Kind.PHASE, Angle(Fraction(1, 4))),
        ("RZ(1 pi/8)", Kind.PHASE, Angle(Fraction(1, 8))),
        ("Rx(2.0)", Kind.RX, Angle(radians=2.0)),
        ("RX(4 pi/3)", Kind.RX, Angle(Fraction(8, 3))),
        ("Ry(pi/2^3)", Kind.RY, Angle(Fraction(1, 8))),
        ("RY(0.25)", Kind.RY, Angle(Fraction(1, 2))),
    ],
)
def test_rotations_and_their_units(text, kind, angle):
    _, *found = gates(f"Rz(0.125) c / {text} a / {text} b")
    assert [gate[:3] for gate in found] == [(kind, (0,), (angle,)), (kind, (1,), (angle,))]


@pytest.mark.parametrize(
    ("subcircuits", "body", "flat"),
    [
        ("BEGIN s1(x, y) / tof x y / END wrong", "S1 b a", "tof b a"),
        ("BEGIN s1 x y / tof x y / END", "s1 b a", "tof b a"),
        ("BEGIN s1 (b) / tof b d / END", "s1 a", "tof a d"),
        ("BEGIN s1 / H a / END", "s1 / s1", "H a / H a"),
        ("BEGIN fred x y / H y / END", "fred a b / swap a b", "H b / swap a b"),
        ("BEGIN p x / H x / END", "p a / P a", "H a / S a"),
        ("BEGIN p(x) / H x / END p", "p a / P a", "H a / H a"),
        (
            "BEGIN u(x y) / v^2 y / T x / END u / BEGIN v(x) / H x / END v",
            "u^2 a b",
            "H b / H b / T a / " * 2,
        ),
        ("BEGIN u(x y) / H x / tof x' y / END u", "u c d' | a b", "H c d' a / tof c d' a' b"),
        (
            "BEGIN u(x y) / v x | y / END u / BEGIN v(x) / X^2 x / END v",
            "u c | a b",
            "tof c a b / " * 2,
        ),
        ("BEGIN u x / RZ(0.5) x / END", "ctrl b | u a", "RZ(0.5) b a"),
        ("", "ctrl a | ctrl b' | H c / X a | b", "H a b' c / tof a b"),
        ("", "T^3 a / H^0 a / H^1 b", "T a / T a / T a / H b"),
        ("", "a : HT*x / b : p* Y", "H a / T* a / X a / P* b / Y b"),
    ],
)
def test_subcircuits_repeats_and_controls(subcircuits, body, flat):
    assert gates(body, subcircuits) == gates(flat)


def test_a_subcircuit_may_follow_the_main_block_and_still_shadow_a_gate():
    assert loads(qc("T a") + "BEGIN T x\nH x\nEND\n").gates == gates("H a")


def matrix(body):
    return unitary(loads(qc(body, ".v a b c")))


@pytest.mark.parametrize("times", range(9))
def test_repeated_t_gates_all_count(times):
    expected = np.kron(np.diag([1, np.exp(1j * np.pi * times / 4)]), np.eye(4))
    assert np.allclose(matrix("T a / " * times), expected)
    assert np.allclose(matrix(f"T^{times} a"), expected)


def test_what_other_readers_get_wrong():
    assert equal_up_to_phase(matrix("X a / T a / X a / T a"), np.eye(8))
    assert not equal_up_to_phase(matrix("tof a / tof a b"), np.eye(8))
    assert not equal_up_to_phase(matrix("Z a / Z a b c"), np.eye(8))
    assert np.allclose(matrix("H a b")[:4, :4], np.eye(4))
    assert matrix("tof a' b")[0b010, 0b000] == 1
    assert matrix("swap a b / T a / swap b c / P b")[0b001, 0b100] == 1
