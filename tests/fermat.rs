//! Equivariant Hilbert series: published values, the two routes against each other, and the group's action itself.

use eliminant::FermatRing::{Canonical, Ideal, Symmetric};
use eliminant::{
    Automorphism, BigInt, Context, ErrorKind, FermatCurve, FermatRing, Irreducible, Poly, Ramification, RationalSeries,
    Rho, Symmetry,
};
use std::time::Instant;

fn all(n: u64) -> (FermatCurve, Vec<Irreducible>) {
    let curve = FermatCurve::new(n).unwrap();
    (curve, curve.irreducibles(&Context::new()).unwrap())
}

fn spaced(values: &[BigInt]) -> String {
    values.iter().map(BigInt::to_string).collect::<Vec<_>>().join(" ")
}

fn coefficients(n: u64, ring: FermatRing, label: &str, terms: usize) -> Vec<BigInt> {
    let curve = FermatCurve::new(n).unwrap();
    curve.coefficients(ring, &[curve.parse_irreducible(label).unwrap()], terms, &Context::new()).unwrap().remove(0)
}

fn assert_series(series: &RationalSeries, numerator: &str, denominator: &str) {
    let read = |text| series.numerator.ring().parse(text, &Context::new()).unwrap();
    assert_eq!((&series.numerator, &series.denominator), (&read(numerator), &read(denominator)));
}

fn terms_of(poly: &Poly) -> Vec<(usize, BigInt)> {
    poly.terms().unwrap().into_iter().map(|term| (term.exponents[0] as usize, term.numerator)).collect()
}

fn expand(series: &RationalSeries, terms: usize) -> Vec<BigInt> {
    let (mut values, mut below) = (vec![BigInt::ZERO; terms], terms_of(&series.denominator));
    assert_eq!(below.pop(), Some((0, 1.into())));
    terms_of(&series.numerator).into_iter().filter(|(i, _)| *i < terms).for_each(|(i, c)| values[i] = c);
    for i in 0..terms {
        let earlier: BigInt = below.iter().filter(|(j, _)| *j <= i).map(|(j, c)| c * &values[i - j]).sum();
        values[i] -= earlier;
    }
    values
}

/// The irreducibles in one degree, with their multiplicities.
fn decomposition(n: u64, ring: FermatRing, degree: usize) -> Vec<String> {
    let (curve, irreducibles) = all(n);
    let rows = curve.coefficients(ring, &irreducibles, degree + 1, &Context::new()).unwrap();
    let present = irreducibles.iter().zip(rows).filter(|(_, row)| row[degree] != BigInt::ZERO);
    present.map(|(v, row)| format!("{} of {v}", row[degree])).collect()
}

#[test]
fn the_example_of_the_paper() {
    let (curve, cx) = (FermatCurve::new(6).unwrap(), Context::new());
    let series =
        |ring| curve.hilbert_series(ring, &[curve.irreducible(0, 1, Rho::Triv).unwrap()], &cx).unwrap().remove(0);
    assert_series(&series(Canonical), "t^3", "1 - 2t + t^2 + t^3 - 2t^4 + t^5");
    assert_series(
        &series(Symmetric),
        "9t^3 - 23t^4 + 14t^5 + 58t^6 - 76t^7 - 44t^8 + 195t^9 - 103t^10 - 90t^11 + 134t^12 + 7t^13 - 76t^14 + 45t^15 \
         + 3t^16 - 8t^17 + 3t^18",
        "(1 - t)^10 (1 + t)^6 (1 - t + t^2)^4 (1 + t + t^2)^3",
    );
    assert_eq!(spaced(&coefficients(6, Symmetric, "0,1,triv", 11)), "0 0 0 9 22 52 133 322 670 1367 2562");
}

#[test]
fn known_multiplicities() {
    for (label, canonical, ideal) in [
        ("0,1,triv", "0 0 0 1 2 3 3 3 3 4 5", "0 0 0 8 20 49 130 319 667 1363 2557"),
        ("1,1,sgn", "0 1 0 1 1 1 1 2 1 2 2", "0 0 0 3 8 28 59 173 316 699 1257"),
        ("3,3,triv", "0 0 1 1 1 1 2 1 2 2 2", "0 0 1 2 9 24 76 146 348 662 1298"),
        ("1,2,triv", "0 1 1 1 1 2 3 4 4 4 4", "0 0 0 2 20 60 132 314 663 1345 2561"),
        ("3,4,triv", "0 0 1 2 2 2 2 3 4 5 5", "0 0 2 5 12 54 140 319 669 1350 2533"),
        ("0,2,triv", "0 0 1 1 2 2 3 3 4 4 5", "0 0 1 4 20 50 142 305 686 1325 2592"),
        ("2,2,stan", "0 0 1 0 0 1 1 1 2 1 1", "0 0 0 0 7 20 45 97 231 435 863"),
    ] {
        assert_eq!(spaced(&coefficients(6, Canonical, label, 11)), canonical, "{label}");
        assert_eq!(spaced(&coefficients(6, Ideal, label, 11)), ideal, "{label}");
    }
    assert_eq!(decomposition(4, Canonical, 1), ["1 of 1,1,sgn"]);
    assert!((0..4).all(|degree| decomposition(4, Ideal, degree).is_empty()));
    assert_eq!(decomposition(4, Ideal, 4), ["1 of 0,0,triv"]);
    assert_eq!(decomposition(5, Ideal, 2), ["1 of 3,3,triv", "1 of 4,4,triv"]);
    assert_eq!(coefficients(9, Symmetric, "0,0,triv", 21)[20], 20088054913u64.into());
    assert_eq!(coefficients(9, Ideal, "0,3,triv", 21)[20], 120524445331u64.into());
}

#[test]
fn labels() {
    assert_eq!((4..10).map(|n| all(n).1.len()).collect::<Vec<_>>(), [10, 13, 19, 20, 24, 31]);
    for (curve, irreducibles) in (4..40).map(all) {
        assert_eq!(irreducibles.iter().map(|v| v.dimension().pow(2)).sum::<u64>(), curve.group_order());
        assert!(irreducibles.is_sorted_by_key(Irreducible::label));
        assert!(
            irreducibles.iter().all(|v| curve.parse_irreducible(&v.to_string()) == Ok(*v) && v.dual().dual() == *v)
        );
    }
    let curve = FermatCurve::new(6).unwrap();
    assert_eq!(curve.parse_irreducible("1,2,triv").unwrap().dual().to_string(), "3,4,triv");
    assert_eq!(curve.parse_irreducible("(-2, 7, sgn)").unwrap().to_string(), "1,1,sgn");
    for label in ["0,1,sgn", "1,1,stan", "0,1", "0,1,other", "a,1,triv", ""] {
        assert_eq!(curve.parse_irreducible(label).unwrap_err().kind(), ErrorKind::BadArgument, "{label}");
    }
}

#[test]
fn multiplicities_add_up_to_the_dimensions() {
    for (n, terms) in (4..20).map(|n| (n, 30)).chain([(30, 101), (60, 4)]) {
        let (curve, irreducibles) = all(n);
        let [canonical, symmetric] =
            [Canonical, Symmetric].map(|ring| curve.coefficients(ring, &irreducibles, terms, &Context::new()).unwrap());
        let (g, mut binomial) = (curve.genus(), BigInt::from(1));
        for d in 0..terms as u64 {
            let total = |rows: &[Vec<BigInt>]| {
                irreducibles.iter().zip(rows).map(|(v, row)| &row[d as usize] * v.dimension()).sum::<BigInt>()
            };
            assert_eq!(total(&canonical), if d < 2 { g.pow(d as u32) } else { (2 * d - 1) * (g - 1) }.into());
            assert_eq!(total(&symmetric), binomial, "n = {n}, degree {d}");
            binomial = binomial * (g + d) / (d + 1);
        }
    }
}

/// Arithmetic modulo a prime with n-th roots of unity.
struct Field {
    p: u64,
    zeta: u64,
}

impl Field {
    fn new(n: u64) -> Field {
        let p = (1 << 24..).map(|k| k * n + 1).find(|&p: &u64| (2..=p.isqrt()).all(|d| !p.is_multiple_of(d))).unwrap();
        let field = Field { p, zeta: 0 };
        let primitive = |&zeta: &u64| (1..n).all(|k| field.pow(zeta, k) != 1);
        Field { p, zeta: (2..).map(|a| field.pow(a, (p - 1) / n)).find(primitive).unwrap() }
    }

    fn pow(&self, a: u64, e: u64) -> u64 {
        if e == 0 { 1 } else { self.pow(a * a % self.p, e / 2) * a.pow(e as u32 % 2) % self.p }
    }

    fn reduce(&self, value: &BigInt) -> u64 {
        u64::try_from((value % self.p + self.p) % self.p).unwrap()
    }

    fn at(&self, poly: &Poly, point: u64) -> u64 {
        terms_of(poly).iter().map(|(k, c)| self.reduce(c) * self.pow(point, *k as u64) % self.p).sum::<u64>() % self.p
    }
}

/// The traces of the powers 0, 1, .. of an automorphism on the differentials x^i y^j dx/y^(n-1).
fn power_traces(f: &Field, n: u64, element: Automorphism, count: usize) -> Vec<u64> {
    let mut traces = vec![0; count];
    for start in (0..n - 2).flat_map(|i| (0..n - 2 - i).map(move |j| [i, j, n - 3 - i - j])) {
        let (mut monomial, mut scalar) = (start, 1);
        for trace in &mut traces {
            *trace = (*trace + if monomial == start { scalar } else { 0 }) % f.p;
            let [i, j, k] = monomial;
            let sign;
            (monomial, sign) = match element.symmetry {
                Symmetry::Identity => ([i, j, k], 1),
                Symmetry::S => ([k, i, j], 1),
                Symmetry::S2 => ([j, k, i], 1),
                Symmetry::T => ([k, j, i], f.p - 1),
                Symmetry::Ts => ([j, i, k], f.p - 1),
                Symmetry::St => ([i, k, j], f.p - 1),
            };
            let root = f.pow(f.zeta, element.alpha * (monomial[0] + 1) + element.beta * (monomial[1] + 1));
            scalar = scalar * sign % f.p * root % f.p;
        }
    }
    traces
}

/// At every element, the multiplicities times the characters give the trace on the symmetric power, which Newton's
/// identities find from the action on the differentials.
#[test]
fn the_symmetric_algebra_has_the_character_of_the_action() {
    use Symmetry::{Identity, S, S2, St, T, Ts};
    for (n, terms) in [(4, 20), (5, 12), (6, 30), (7, 9), (8, 20), (9, 20), (10, 6), (12, 26)] {
        let ((curve, irreducibles), f, cx) = (all(n), Field::new(n), Context::new());
        let elements: Vec<Automorphism> = (0..n * n)
            .flat_map(|i| {
                [Identity, S, S2, T, Ts, St].map(|symmetry| Automorphism { alpha: i / n, beta: i % n, symmetry })
            })
            .collect();
        let table = curve.characters(&irreducibles, &elements, &cx).unwrap();
        let rows = curve.coefficients(Symmetric, &irreducibles, terms, &cx).unwrap();
        let rows: Vec<Vec<u64>> = rows.iter().map(|row| row.iter().map(|m| f.reduce(m)).collect()).collect();
        for (column, &element) in elements.iter().enumerate() {
            let characters: Vec<u64> =
                table.entries()[column..].iter().step_by(elements.len()).map(|c| f.at(c, f.zeta)).collect();
            let trace = |d: usize| rows.iter().zip(&characters).map(|(row, c)| row[d] * c % f.p).sum::<u64>() % f.p;
            let (powers, traces) = (power_traces(&f, n, element, terms), (0..terms).map(trace).collect::<Vec<_>>());
            assert_eq!(traces[0], 1);
            for d in 1..terms {
                let newton = (1..=d).map(|k| powers[k] * traces[d - k] % f.p).sum::<u64>();
                assert_eq!(d as u64 * traces[d] % f.p, newton % f.p, "n = {n}, {element}, degree {d}");
            }
        }
    }
}

#[test]
fn characters_are_orthonormal() {
    for (curve, irreducibles) in (4..13).map(all) {
        let (f, cx) = (Field::new(curve.degree()), Context::new());
        let classes = curve.conjugacy_classes(&cx).unwrap();
        assert_eq!(classes.len(), irreducibles.len());
        let elements: Vec<_> = classes.iter().map(|class| class.representative).collect();
        let duals: Vec<_> = irreducibles.iter().map(Irreducible::dual).collect();
        let [table, conjugate] = [&irreducibles, &duals].map(|rows| {
            curve
                .characters(rows, &elements, &cx)
                .unwrap()
                .entries()
                .iter()
                .map(|c| f.at(c, f.zeta))
                .collect::<Vec<_>>()
        });
        for (i, a) in table.chunks(classes.len()).enumerate() {
            for (j, b) in conjugate.chunks(classes.len()).enumerate() {
                let product: u64 = classes.iter().zip(a).zip(b).map(|((class, a), b)| a * b % f.p * class.size).sum();
                assert_eq!(product % f.p, if i == j { curve.group_order() } else { 0 });
            }
        }
    }
}

#[test]
fn the_two_routes_agree() {
    let (cx, mut forced) = (Context::new(), Context::new());
    forced.set_algorithm(Some("chevalley-weil"));
    for (curve, irreducibles) in (4..22).map(all) {
        let terms = 6 * curve.degree() as usize + 7;
        let [a, b] = [&cx, &forced].map(|cx| curve.coefficients(Canonical, &irreducibles, terms, cx).unwrap());
        assert_eq!(a, b);
        for (v, series) in irreducibles.iter().zip(curve.hilbert_series(Canonical, &irreducibles, &cx).unwrap()) {
            assert_eq!(curve.ramification(&[*v], &cx).unwrap()[0].hilbert_series(&cx).unwrap(), series);
        }
    }
}

#[test]
fn rational_functions_are_reduced_and_expand_to_the_coefficients() {
    for (curve, irreducibles) in (4..11).map(all) {
        let (cx, f) = (Context::new(), Field::new(6 * curve.degree()));
        for ring in [Canonical, Symmetric, Ideal] {
            let terms = 12 * curve.genus() as usize + 20;
            let rows = curve.coefficients(ring, &irreducibles, terms, &cx).unwrap();
            for (series, row) in curve.hilbert_series(ring, &irreducibles, &cx).unwrap().iter().zip(rows) {
                assert_eq!(expand(series, terms), row);
                let orders = (1..=6 * curve.degree()).filter(|&k| (6 * curve.degree()).is_multiple_of(k));
                let mut roots = orders.map(|k| f.pow(f.zeta, k));
                assert!(roots.all(|root| f.at(&series.numerator, root) != 0 || f.at(&series.denominator, root) != 0));
            }
        }
    }
}

fn ramification(quotient_genus: u64, dimension: u64, trivial: bool, points: &[&[u64]]) -> Ramification {
    Ramification { quotient_genus, dimension, trivial, branch_points: points.iter().map(|p| p.to_vec()).collect() }
}

#[test]
fn other_curves() {
    let cx = Context::new();
    // Klein's invariants have degrees 4, 6, 14 and 21, with one relation in degree 42, and the first is the curve.
    let klein = ramification(0, 1, true, &[&[1, 0], &[1, 0, 0], &[1, 0, 0, 0, 0, 0, 0]]).hilbert_series(&cx).unwrap();
    let read = |text| klein.numerator.ring().parse(text, &cx).unwrap();
    assert_eq!(klein.numerator.mul(&read("(1 - t^6)(1 - t^14)"), &cx), klein.denominator.mul(&read("1 + t^21"), &cx));
    // The trivial group on a curve of genus 2, and an unramified double cover of one.
    assert_series(&ramification(2, 1, true, &[]).hilbert_series(&cx).unwrap(), "1 + t^3", "(1 - t)^2");
    assert_eq!(spaced(&ramification(2, 1, false, &[]).coefficients(4, &cx).unwrap()), "0 1 3 5");
}

#[test]
fn inconsistent_ramification_is_refused() {
    let (plus, minus): (&[u64], &[u64]) = (&[1, 0], &[0, 1]);
    for (data, cause) in [
        (ramification(2, 0, false, &[]), "must be positive"),
        (ramification(2, 1, false, &[&[1]]), "index 1"),
        (ramification(2, 2, false, &[&[1, 1], plus]), "branch point 2 has 1 eigenvalues"),
        (ramification(0, 1, true, &[minus; 6]), "only eigenvalue"),
        (ramification(0, 1, false, &[minus; 4]), "genus 2 or more"),
        (ramification(1, 1, true, &[]), "genus 2 or more"),
        (ramification(0, 1, false, &[minus; 7]), "product"),
        (ramification(0, 1, false, &[plus; 6]), "declared trivial"),
    ] {
        for error in
            [data.coefficients(0, &Context::new()).unwrap_err(), data.hilbert_series(&Context::new()).unwrap_err()]
        {
            assert!(error.kind() == ErrorKind::BadArgument && error.message().contains(cause), "{error}");
        }
    }
}

#[test]
fn limits() {
    let ((curve, irreducibles), cx) = (all(12), Context::new());
    assert_eq!(FermatCurve::new(3).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(FermatCurve::new(u64::MAX).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(all(5).0.coefficients(Ideal, &irreducibles, 1, &cx).unwrap_err().kind(), ErrorKind::BadArgument);
    assert_eq!(curve.coefficients(Ideal, &irreducibles, usize::MAX, &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert!(curve.coefficients(Ideal, &irreducibles, 0, &cx).unwrap().iter().all(Vec::is_empty));

    let huge = FermatCurve::new(1_000_000_000).unwrap();
    let one = [huge.irreducible(1, 1, Rho::Sgn).unwrap()];
    assert_eq!(huge.irreducibles(&cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(huge.hilbert_series(Symmetric, &one, &cx).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(spaced(&huge.coefficients(Canonical, &one, 2, &cx).unwrap()[0]), "0 1");

    let outcome = |set: &dyn Fn(&mut Context)| {
        let mut cx = Context::new();
        set(&mut cx);
        curve.hilbert_series(Ideal, &irreducibles, &cx).map_err(|error| error.kind())
    };
    assert_eq!(outcome(&|cx| cx.cancel()), Err(ErrorKind::Cancelled));
    assert_eq!(outcome(&|cx| cx.set_deadline(Some(Instant::now()))), Err(ErrorKind::Limit));
    assert_eq!(outcome(&|cx| cx.set_memory_budget(Some(100_000))), Err(ErrorKind::Limit));
    assert_eq!(outcome(&|cx| cx.set_threads(1)).unwrap(), outcome(&|cx| cx.set_threads(3)).unwrap());
}
