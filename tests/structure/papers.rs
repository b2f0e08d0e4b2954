//! Computations from the literature.

use super::tools::{basis, contains, list};
use crate::support::{cx, parse, ring, ring_with};
use eliminant::Ideal;

/// Vorozhtsov and Kiselev fix one coefficient of a Forest–Ruth scheme, and find an equation for another.
#[test]
fn symplectic_schemes() {
    let (r, cx) = (ring("Q", "c1 c2 c3 c4 d1 d2 d3 d4"), cx());
    let conditions = include_str!("../../examples/forest-ruth.txt");
    let curve = basis(&r, conditions).hilbert(&cx).unwrap();
    assert_eq!((curve.dimension, curve.degree), (1, 26.into()));
    for (fixed, kept, expected) in [
        ("d4 = 1/3", "c1", "1152*c1^4 + 3840*c1^3 - 1920*c1^2 + 340*c1 - 25"),
        ("c1 = 1/3", "d4", "960*d4^4 - 3552*d4^3 + 1778*d4^2 - 340*d4 + 25"),
        ("c1 = 1", "d3", "36864*d3^5 - 11520*d3^4 - 87708*d3^3 + 93477*d3^2 - 34584*d3 + 4418"),
        (
            "c3 = 1/2",
            "c4",
            "(6*c4^2 - 3*c4 + 1)*(48*c4^2 - 24*c4 - 1)\
             *(73728*c4^7 - 29696*c4^6 - 8064*c4^5 + 10288*c4^4 - 4000*c4^3 + 364*c4^2 - 32*c4 + 1)",
        ),
    ] {
        let others: Vec<usize> = (0..8).filter(|&var| r.variables()[var] != kept).collect();
        let found =
            Ideal::new(&r, &list(&r, &format!("{conditions}{fixed}"))).unwrap().eliminate(&others, &cx).unwrap();
        assert_eq!(found.groebner().len(), 1);
        assert_eq!(found.groebner()[0].numerator(), parse(&r, expected), "{fixed}");
    }
}

/// Irtegov and Titorenko's lexicographic basis over eleven parameters splits in two, and they print one part as (8).
#[test]
fn equilibria_of_two_bodies() {
    let r = ring_with("Q", "a2 b2 c2 g m2 l0 l1 b12 b13 b22 b23", "l2 l3 l4 l5 l6 l7 a13 a23 a33 b11 b33", "lex");
    let (whole, cx) = (basis(&r, include_str!("../../examples/two-bodies.txt")), cx());
    let printed = basis(
        &r,
        "c2*(a2*b12 + b2*(b22 - b33)) + c2^2*b23 - b2*(a2*b13 + b2*b23),
         a2^2*b12 - b2*(b12*b2 + b13*c2) + a2*(b2*(b22 - b11) + c2*b23),
         l1*b2*a33 - l0*g*m2*c2*(a2*b12 + b2*b22 + c2*b23),
         l0*g*m2*(a2*b12 + b2*b22 + b23*c2) - a23*l1,
         l0*g*m2*a2*(a2*b12 + b2*b22 + c2*b23) - l1*b2*a13,
         b2*c2*(g*m2*l0)^2 - l1*l7, a2*c2*(g*m2*l0)^2 - l1*l6, a2*b2*(g*m2*l0)^2 - l1*l5,
         (c2*g*m2*l0)^2 - l1*l4, (b2*g*m2*l0)^2 - l1*l3, (a2*g*m2*l0)^2 - l1*l2",
    );
    assert!(contains(&printed, whole.groebner()));
    // The other part has three solutions.
    assert_eq!([whole, printed].map(|basis| basis.hilbert(&cx).unwrap().degree), [4.into(), 1.into()]);
}
