use crate::support::{Random, assert_fails, cx, forced, parse, ring, ring_with};
use crate::tools::{basis, ideal, list, shown};
use eliminant::{ErrorKind, Ideal, LocalOrder, Poly};

#[test]
fn arnolds_singularities_have_their_numbers_in_any_coordinates() {
    let table = [
        ("x^8 + y^2 + z^2", 7, 7),
        ("x^2*y + y^5 + z^2", 6, 6),
        ("x^3 + x*y^3 + z^2", 7, 7),
        ("x^3 + y^7 + x*y^5 + z^2", 12, 11),
        ("x^4 + y^5 + z^6 + x*y*z", 14, 13),
        ("x^4 + y^6 + z^7", 90, 90),
    ];
    for (field, parameters) in [("Q", ""), ("32003", ""), ("Q", "s"), ("Q(a: a^2 + 1)", "")] {
        let ring = &ring_with(field, parameters, "x y z", "degrevlex");
        let point = list(ring, "1, 0, -2");
        let change = list(ring, "x - 1 + y^2, y + z + 2, z + 2");
        for (text, milnor, tjurina) in table.into_iter().take(if field.len() > 5 { 3 } else { table.len() }) {
            let moved = parse(ring, text).evaluate(&change, &cx()).unwrap();
            assert_eq!(moved.milnor_number(&point, &cx()).unwrap().value, Some(milnor.into()), "{field}: {text}");
            assert_eq!(moved.tjurina_number(&point, &cx()).unwrap().value, Some(tjurina.into()), "{field}: {text}");
        }
        for (text, number) in [("x^2 - y^2*z", None), ("0", None), ("x + y^2", Some(0.into()))] {
            assert_eq!(parse(ring, text).milnor_number(&[], &cx()).unwrap().value, number, "{field}: {text}");
        }
    }
    let cusp = parse(&ring("3", "x y"), "y^2 - x^3");
    assert_eq!(
        [cusp.milnor_number(&[], &cx()), cusp.tjurina_number(&[], &cx())].map(|n| n.unwrap().value),
        [None, Some(3.into())]
    );
}

#[test]
fn three_methods_count_alike() {
    let mut random = Random(5);
    for field in ["2", "7", "32003", "Q"].repeat(10) {
        let ring = &ring(field, "x y");
        let mut term = || format!("{}*x^{}*y^{}", 1 + random.below(5), 1 + random.below(4), random.below(4));
        let curve = parse(ring, &format!("x^7 + y^5 + {} + {} + {}", term(), term(), term()));
        let gradient = ring.jacobian(std::slice::from_ref(&curve), &cx()).unwrap();
        let number = curve.milnor_number(&[], &cx()).unwrap().value;
        for order in ["negdegrevlex", "neglex", "negweighted(2,3)", "matrix([[-1,-2],[1,0]])", "(ds(1),ls(1))"] {
            let standard =
                Ideal::new(ring, gradient.entries()).unwrap().standard_basis(&order.parse().unwrap(), &cx()).unwrap();
            assert_eq!((standard.dimension <= 0).then_some(standard.degree), number, "{order}: {curve}");
            // The elements generate the same ideal of the local ring.
            let together = [&standard.polynomials, gradient.entries()].concat();
            for polys in [standard.polynomials, together] {
                assert_eq!(ring.intersection_multiplicity(&polys, &[], &cx()).unwrap(), number, "{order}: {curve}");
            }
        }
        if number.is_some() {
            assert_eq!(ring.intersection_multiplicity(gradient.entries(), &[], &forced("macaulay")).unwrap(), number);
        }
    }
}

#[test]
fn a_mixed_order_inverts_only_its_local_variables() {
    let ring = &ring("Q", "x y");
    let standard = |order: &str| ideal(ring, "x^2 - x, y^2 - y").standard_basis(&order.parse()?, &cx());
    assert_eq!(shown(&standard("block(degrevlex:1,negdegrevlex:1)").unwrap().polynomials), "x^2 - x, y");
    assert_eq!(["negdeglex", "lex"].map(|order| standard(order).unwrap().degree), [1.into(), 4.into()]);
    assert_fails(standard("block(lex:2,neglex:1)"), ErrorKind::BadArgument, "cover 3 variables");
    assert_fails(standard("matrix([[-1,-1],[1,1]])"), ErrorKind::BadArgument, "rank");
    assert_fails(standard("local"), ErrorKind::BadArgument, "not a local or mixed order");
    assert_eq!(LocalOrder::default().text_of(&parse(ring, "x^3 - y^2/2 + x"), &cx()).unwrap(), "x - 1/2*y^2 + x^3");
}

#[test]
fn a_tangent_cone_needs_more_than_the_generators() {
    let ring = &ring("Q", "x y z");
    // The curve (t^4, t^5, t^11).
    let cone = ideal(ring, "y^3 - x*z, y*z - x^4, z^2 - x^3*y^2").tangent_cone(&cx()).unwrap();
    assert_eq!(cone.groebner(), basis(ring, "x*z, y*z, z^2, y^4").groebner());
}

#[test]
fn singular_loci_and_minors() {
    let ring = &ring("Q", "x y z");
    for (text, zeros) in [
        ("x^2 - y^2*z", "x, y"),
        ("x*z, y*z", "x, y, z"),
        ("y - x^2, z - x^3", "1"),
        ("x^2*(x - 1)", "x"),
        ("x^2, x*y", "x, y"),
        ("0", "1"),
        ("1", "1"),
    ] {
        let locus = ideal(ring, text).singular_locus(&cx()).unwrap();
        let radical = Ideal::new(ring, locus.groebner()).unwrap().radical(&cx()).unwrap();
        assert_eq!(radical.groebner(), basis(ring, zeros).groebner(), "{text}");
    }
    // By Cauchy and Binet, the squares of the largest minors add up to det(A·A^T).
    let matrix = Random(6).matrix(ring, 3, 5, &[1, 1, 1]);
    let squares: Vec<Poly> =
        matrix.minors(3, &cx()).unwrap().iter().map(|minor| minor.pow(2, &cx()).unwrap()).collect();
    assert_eq!(ring.sum(&squares, &cx()).unwrap(), matrix.mul(&matrix.transpose(), &cx()).unwrap().det(&cx()).unwrap());
    assert_eq!([0, 2, 4].map(|size| matrix.minors(size, &cx()).unwrap().len()), [1, 30, 0]);
}

#[test]
fn the_usual_local_order_takes_any_number_of_variables() {
    let names: Vec<String> = (0..300).map(|i| format!("x{i}")).collect();
    let ring = &ring("7", &names.join(" "));
    let given = ideal(ring, &format!("x0^3 - x0^4, x1 - x0^2, {}", names[2..].join(", ")));
    assert_eq!(given.standard_basis(&LocalOrder::default(), &cx()).unwrap().degree, 3.into());
    assert_fails(given.standard_basis(&"neglex".parse().unwrap(), &cx()), ErrorKind::Limit, "256 variables");
}
