//! Wiedemann's method by blocks, against multiplication in the quotient itself.

use super::Staircase;
use super::blocks::Coordinates;
use super::products::Products;
use crate::arith::Fp;
use crate::basis::f4::{F4, Image, Mode, Task};
use crate::basis::monitor::UNWATCHED;
use crate::control::Rng;
use crate::{Basis, Coefficients, Context, Order, Poly, Ring};

/// A power of each variable, and random lower terms.
fn random_system(ring: &Ring, degrees: [u64; 3], rng: &mut Rng) -> Vec<Poly> {
    let equation = |(name, degree): (&str, u64)| {
        let term = |_| {
            let coefficient = format!("+{}", rng.below(1000));
            (0..rng.below(degree))
                .fold(coefficient, |term, _| format!("{term}*{}", ["x", "y", "z"][rng.below(3) as usize]))
        };
        ring.parse(&format!("{name}^{degree}{}", (0..12).map(term).collect::<String>()), &Context::new()).unwrap()
    };
    ["x", "y", "z"].into_iter().zip(degrees).map(equation).collect()
}

#[test]
fn changes_of_order_by_blocks_agree_with_the_hilbert_series() {
    let mut rng = Rng::new(1);
    for modulus in [2u128, 3, 32003, (1 << 63) - 25, (1 << 89) - 1] {
        let ring = Ring::new(Coefficients::Modular(modulus.into()), &["x", "y", "z"], Order::Lex).unwrap();
        for degrees in [[2, 2, 2], [3, 2, 3], [4, 3, 4]] {
            let generators = random_system(&ring, degrees, &mut rng);
            let [by_blocks, by_series] = ["fglm", "hilbert"].map(|algorithm| {
                let mut cx = Context::new();
                cx.set_algorithm(Some(algorithm));
                Basis::new(&ring, &generators, &cx).unwrap()
            });
            assert_eq!(by_blocks.groebner(), by_series.groebner(), "{generators:?}");
        }
    }
}

#[test]
fn coordinates_are_found_unless_the_forms_are_too_few() {
    let cx = &Context::new();
    let f = &Fp::new(32003);
    let ring = Ring::new(Coefficients::Modular(32003.into()), &["x", "y", "z"], Order::DegRevLex).unwrap();
    let are_found = |generators: &[Poly]| {
        let mut f4 = F4::new(f, Mode::Exact, 1, UNWATCHED, cx);
        let input = Image::of(f, generators, 3, cx).unwrap();
        let basis = f4.run(input, ring.rows(), Task::Complete(None)).unwrap().unwrap();
        let staircase = Staircase::new(&basis.shape.leading(), 3, ring.rows(), usize::MAX, cx).unwrap().unwrap();
        let wanted = (0..staircase.len()).map(|place| (2, place)).chain((0..3).map(|var| (var, 0)));
        let table = Products::new(&mut f4, basis, &staircase, wanted).unwrap().unwrap();
        Coordinates::new(f, &table, staircase.len(), &mut Rng::new(2), cx).unwrap().is_some()
    };
    assert!(are_found(&random_system(&ring, [5, 6, 5], &mut Rng::new(3))));
    // Here each value of z has 16 solutions, and then 20.
    assert!(are_found(&ring.parse_list("x^4 - 1, y^4 - 2, z^5 - 3", cx).unwrap()));
    assert!(!are_found(&ring.parse_list("x^4 - 1, y^5 - 2, z^5 - 3", cx).unwrap()));
}
