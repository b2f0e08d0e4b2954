use super::tools::*;
use crate::support::{Random, assert_fails, cx, mul, parse, ring, ring_with};
use eliminant::{Basis, Cone, Constructivity, ConstructivityWitness, Division, ErrorKind, Order, Poly, Ring};

fn division(text: &str) -> Division {
    text.parse().unwrap()
}

/// From the definitions; the printing of a sum compares monomials in an order.
fn multiplicative(division: &Division, u: &[u64], set: &[Vec<u64>]) -> Vec<usize> {
    let is_larger = |order: &Order, v: &[u64]| {
        let r = ring_with("Z", "", &["x", "y", "z", "w"][..u.len()].join(" "), &order.to_string());
        v != u && lead(&parse(&r, &format!("{} + {}", monomial_text(&r, u), monomial_text(&r, v)))) == v
    };
    let rule = |&i: &usize| match division {
        Division::Janet => set.iter().all(|v| v[..i] != u[..i] || v[i] <= u[i]),
        Division::Thomas => set.iter().all(|v| v[i] <= u[i]),
        Division::Pommaret => u[i + 1..].iter().all(|&e| e == 0),
        Division::Order(order) => !set.iter().any(|v| divides(&v[..i], &u[..i]) && u[i] < v[i] && is_larger(order, v)),
        _ => unreachable!(),
    };
    (0..u.len()).filter(rule).collect()
}

/// The cones hold each monomial of the chosen side once, and no other.
fn assert_partition(cones: &[Cone], basis: &Basis, inside: bool) {
    let (cones, leads) = (vertices(cones), basis.groebner().iter().map(lead).collect::<Vec<_>>());
    let side = leads.iter().flatten().max().map_or(2, |top| top + 2);
    for m in cube(basis.ring().variables().len(), side) {
        let expected = leads.iter().any(|lead| divides(lead, &m)) == inside;
        assert_eq!(cones.iter().filter(|(u, vars)| in_cone(&m, u, vars)).count(), usize::from(expected));
    }
}

fn assert_involutive(basis: &Basis, division: &Division) {
    let (r, cx) = (basis.ring(), cx());
    let cones = basis.involutive(division, &cx).unwrap();
    assert_partition(&cones, basis, true);
    let (polys, vertices): (Vec<Poly>, _) =
        (cones.iter().map(|cone| cone.polynomial.clone()).collect(), vertices(&cones));
    let (set, lists): (Vec<_>, Vec<_>) = vertices.iter().cloned().unzip();
    assert!(contains(basis, &polys));
    assert_eq!(division.multiplicative_variables(r, &polys, &cx).unwrap(), lists);
    for (poly, (u, vars)) in polys.iter().zip(&vertices) {
        assert_eq!(*vars, multiplicative(division, u, &set));
        let tail = poly.sub(&parse(r, &monomial_text(r, u)), &cx).unwrap();
        assert_eq!(basis.normal_form(&tail, &cx).unwrap(), tail);
        for var in (0..u.len()).filter(|var| !vars.contains(var)) {
            let mut rest = mul(poly, &r.generators()[var]);
            while !rest.is_zero() {
                let m = lead(&rest);
                let i = vertices.iter().position(|(u, vars)| in_cone(&m, u, vars)).expect("an involutive divisor");
                let shift: Vec<u64> = m.iter().zip(&set[i]).map(|(a, b)| a - b).collect();
                let factor = mul(&parse(r, &monomial_text(r, &shift)), &rest.leading_coefficient(&cx).unwrap());
                rest = rest.sub(&mul(&factor, &polys[i]), &cx).unwrap();
            }
        }
    }
}

#[test]
fn bases_of_every_division_meet_the_definition() {
    let (mut random, cx) = (Random(4), cx());
    for (round, r) in small_rings().chain([ring_with("Q", "a", "x y z", "degrevlex")]).enumerate() {
        let generators: Vec<_> = (0..2 + round % 2).map(|_| random.poly(&r, &[2, 1, 2], 2)).collect();
        let basis = Basis::new(&r, &generators, &cx).unwrap();
        for name in ["janet", "thomas", ORDERS[round % 5], "weighted(4,10,3)"] {
            assert_involutive(&basis, &division(name));
        }
        if basis.involutive(&Division::Pommaret, &cx).is_ok() {
            assert_involutive(&basis, &Division::Pommaret);
        }
        assert_partition(&basis.complement(&cx).unwrap(), &basis, false);
    }
}

#[test]
fn monomial_ideals() {
    let (mut random, cx, r) = (Random(5), cx(), ring("2", "x y z w"));
    for round in 0..40 {
        let basis = basis(&r, &random_monomials(&mut random, &r, 1 + round / 4, 4));
        let janet = basis.janet(&cx).unwrap();
        assert_eq!(basis.involutive(&division("lex"), &cx).unwrap(), janet);
        assert_partition(&basis.complement(&cx).unwrap(), &basis, false);
        for name in ["thomas", "degrevlex", "weighted(1,2,5,3)"] {
            assert_partition(&basis.involutive(&division(name), &cx).unwrap(), &basis, true);
        }
        // A finite Pommaret basis is the Janet basis.
        let same = vertices(&janet).iter().all(|(u, vars)| *vars == multiplicative(&Division::Pommaret, u, &[]));
        assert_eq!(basis.involutive(&Division::Pommaret, &cx).is_ok(), same);
    }
}

#[test]
fn degenerate_input_and_limits() {
    let (r, mut cx) = (ring("Q", "x y"), cx());
    for name in ["janet", "thomas", "pommaret", "deglex"] {
        assert_eq!(division(name).to_string(), name);
        assert_eq!(basis(&r, "0").involutive(&division(name), &cx).unwrap(), []);
        assert_eq!(vertices(&basis(&r, "2").involutive(&division(name), &cx).unwrap()), [(vec![0, 0], vec![0, 1])]);
    }
    assert_eq!(vertices(&basis(&r, "0").complement(&cx).unwrap()), [(vec![0, 0], vec![0, 1])]);
    assert_eq!(basis(&r, "2").complement(&cx).unwrap(), []);
    assert_fails("sideways".parse::<Division>(), ErrorKind::BadArgument, "not an involutive division");
    assert_fails(
        basis(&r, "x*y").involutive(&Division::Pommaret, &cx),
        ErrorKind::Undefined,
        "x*y times every power of x",
    );
    assert_fails(
        basis(&r, "x").involutive(&division("matrix([[1,-1],[0,1]])"), &cx),
        ErrorKind::BadArgument,
        "well-ordering",
    );
    assert_fails(
        Division::Janet.multiplicative_variables(&r, &list(&r, "x, y, x + 1"), &cx),
        ErrorKind::BadArgument,
        "1 and 3",
    );
    assert_fails(Division::Janet.multiplicative_variables(&r, &list(&r, "0"), &cx), ErrorKind::BadArgument, "zero");
    cx.set_memory_budget(Some(1 << 20));
    let huge = basis(&r, "x^1000000000000, y^1000000000000");
    assert_fails(huge.complement(&cx), ErrorKind::Limit, "does not fit");
    for name in ["janet", "thomas", "pommaret", "deglex"] {
        assert_eq!(huge.involutive(&division(name), &cx).unwrap_err().kind(), ErrorKind::Limit);
    }
}

/// Definition 6 of Semenov and Zyuzikov.
fn assert_refutes(witness: &ConstructivityWitness, division: &Division) {
    let mut set: Vec<Vec<u64>> = witness.monomials.iter().map(lead).collect();
    let covered = |m: &[u64], set: &[Vec<u64>]| set.iter().any(|u| in_cone(m, u, &multiplicative(division, u, set)));
    let prolong = |u: &[u64], var: usize| (0..u.len()).map(|i| u[i] + u64::from(i == var)).collect::<Vec<_>>();
    let (element, multiple) = (lead(&witness.element), lead(&witness.multiple));
    let target = prolong(&element, witness.variable);
    assert!(set.contains(&element) && !covered(&target, &set) && covered(&multiple, &set));
    for lower in set.iter().flat_map(|u| (0..u.len()).map(|var| prolong(u, var))) {
        assert!(lower == target || !divides(&lower, &target) || covered(&lower, &set));
    }
    set.push(multiple);
    assert!(covered(&target, &set));
}

fn verdict(r: &Ring, order: &str) -> Option<bool> {
    match division(order).constructivity(r, &cx()).unwrap() {
        Constructivity::Constructive => Some(true),
        Constructivity::NotConstructive(witness) => {
            assert_refutes(&witness, &division(order));
            Some(false)
        }
        Constructivity::Unknown => None,
    }
}

#[test]
fn the_verdicts_of_the_paper() {
    let (two, three, four) = (ring("Z", "x y"), ring("Z", "x y z"), ring("Z", "x y z w"));
    for (r, order, expected) in [
        (&two, "weighted(1,5)", Some(true)),
        (&four, "degrevlex", Some(true)),
        (&four, "thomas", Some(true)),
        (&three, "weighted(2,1,3)", Some(false)),
        (&three, "weighted(1,2,3)", Some(false)),
        (&three, "weighted(1,900,2)", Some(false)),
        (&three, "weighted(4,10,3)", Some(false)),
        (&three, "weighted(2147483647,2147483629,2147483646)", Some(false)),
        (&three, "matrix([[0,1,0],[1,0,2],[1,0,0]])", Some(true)),
        // y ≻ z^3 ≻ x, which is the case t = 0 of Example 3.
        (&three, "matrix([[0,1,0],[2,0,1],[1,0,0]])", Some(true)),
        (&three, "matrix([[1,1,1],[1,0,0],[0,0,1]])", Some(true)),
        (&four, "matrix([[0,1,0,0],[1,0,3,2],[1,0,0,0],[0,0,1,0]])", Some(false)),
        (&four, "matrix([[0,1,0,0],[1,0,0,0],[0,0,1,0],[0,0,0,1]])", None),
    ] {
        assert_eq!(verdict(r, order), expected, "{order}");
    }
}

/// Corollary 1, with its exponents tried one by one.
fn corollary(rows: &[[u64; 3]]) -> bool {
    let weights = |m: [u64; 3]| rows.iter().map(|row| (0..3).map(|i| row[i] * m[i]).sum()).collect::<Vec<u64>>();
    let descend = |list: [[u64; 3]; 3]| list.map(weights).is_sorted_by(|a, b| a > b);
    let (x, y, z, mut pairs) = ([1, 0, 0], [0, 1, 0], [0, 0, 1], cube(2, 30).map(|pair| (pair[0] + 1, pair[1] + 1)));
    descend([x, y, z])
        || descend([y, x, z]) && !pairs.any(|(s, t)| descend([[0, t + 1, 0], [0, 0, s], [1, t, 0]]))
        || descend([y, z, x]) && descend([y, [0, 0, 30], x])
        || descend([x, z, y]) && !pairs.any(|(s, t)| descend([[0, 0, t + 1], [s, 0, 0], [0, 1, t]]))
}

#[test]
fn three_variables_are_decided() {
    let (mut random, cx, r) = (Random(6), cx(), ring("Z", "x y z"));
    let (monomials, mut refuted): (Vec<Poly>, _) = (cube(3, 3).map(|m| parse(&r, &monomial_text(&r, &m))).collect(), 0);
    for _ in 0..300 {
        let mut row = || [(); 3].map(|()| random.below(4));
        let rows = [row(), row(), [1, 0, 0], [0, 1, 0], [0, 0, 1]];
        let order = format!("matrix({rows:?})");
        let (constructive, division) = (corollary(&rows), division(&order));
        assert_eq!(verdict(&r, &order), Some(constructive), "{order}");
        for _ in 0..40 {
            let set: Vec<Poly> = monomials.iter().filter(|_| random.below(6) == 0).cloned().collect();
            if let Some(witness) = division.witness(&r, &set, &cx).unwrap() {
                assert!(!constructive, "{order}: {witness:?}");
                assert_refutes(&witness, &division);
                refuted += 1;
            }
        }
    }
    assert!(refuted > 0);
}

#[test]
fn long_listings_ascend() {
    // The weighted degrees of the last order do not all fit into one word.
    for order in ["degrevlex", "lex", "matrix([[1000000007,3,5],[7,-1000000009,1],[1,1,2000000011]])"] {
        let r = ring_with("Q", "", "x y z", order);
        let monomials = basis(&r, "x^23, y^21, z^19").monomials(&cx()).unwrap();
        assert_eq!(monomials.len(), 23 * 21 * 19);
        for pair in monomials.windows(2) {
            let terms = pair[0].add(&pair[1], &cx()).unwrap().terms().unwrap();
            assert_eq!((terms.len(), &terms[0].exponents), (2, &lead(&pair[1])), "{order}");
        }
    }
}
