use super::tools::{ORDERS, list};
use crate::support::{Random, assert_fails, cx, forced, ring_with};
use eliminant::{Basis, ErrorKind, Poly, Ring};

fn assert_both_ways_agree(r: &Ring, generators: &[Poly]) {
    let [interpolated, direct] = ["f4", "buchberger"].map(|name| Basis::new(r, generators, &forced(name)).unwrap());
    assert_eq!(interpolated.groebner(), direct.groebner());
    assert_eq!(interpolated.hilbert(&cx()).unwrap(), direct.hilbert(&cx()).unwrap());
    // Otherwise the interpolation has given up, and left the work to the direct completion.
    assert!(!interpolated.is_proved(), "{generators:?}");
}

#[test]
fn interpolated_bases_are_the_direct_ones() {
    let mut random = Random(14);
    for round in 0..36 {
        let (field, parameters) = (["Q", "2147483647"][round / 18], ["a", "a b", "a b c"][round / 6 % 3]);
        let r = ring_with(field, parameters, "x y z", ORDERS[round % 6]);
        let mut term = |_| {
            let mut pick = |choices: &[&str]| choices[random.below(choices.len() as u64) as usize].to_string();
            let (names, monomials) = (parameters.split(' ').collect::<Vec<_>>(), ["1", "x", "y", "z", "x*y", "z^2"]);
            format!("({} + {})*{}", pick(&names), pick(&["0", "0", "1", "-7/3"]), pick(&monomials))
        };
        let texts: Vec<_> =
            (0..2 + round % 5 / 3).map(|_| (0..3).map(&mut term).collect::<Vec<_>>().join(" + ")).collect();
        assert_both_ways_agree(&r, &list(&r, &texts.join(",")));
    }
}

#[test]
fn unusual_coefficients() {
    let r = ring_with("Q", "a b", "x y", "lex");
    for text in [
        "0",
        "a, 0",
        "x + a*y, x + y",
        "x^2 - 2, y - 1/3",
        "x - b^40, b^37*y - 1",
        "x/(a + b) - 3^100*y, (a*b - 5^70)*y^2 + a^9",
    ] {
        assert_both_ways_agree(&r, &list(&r, text));
    }
    let small = ring_with("7", "a", "x", "lex");
    assert_fails(Basis::new(&small, &list(&small, "a*x"), &forced("f4")), ErrorKind::Unsupported, "30 to 63 bits");
}

#[test]
fn a_change_of_order_gives_the_interpolated_basis() {
    let r = ring_with("Q", "a b", "x y z", "lex");
    for text in [
        "x^2 + 4*y^2 + z^2 - a, (x - b)^2 + y^2 + 3*z*x - 5, x*y + 6*y*z + 2*z - 3",
        // The last variable does not separate these solutions.
        "x^2 + y^2 + z - a, x*y - b*z^2 + 1, x^2*y^2 + z^2*a - x^2 - y^2",
    ] {
        let [found, expected] = [cx(), forced("f4")].map(|cx| Basis::new(&r, &list(&r, text), &cx).unwrap());
        assert_eq!(found.groebner(), expected.groebner(), "{text}");
    }
}
