//! The examples of the papers on differential algebra.

use super::nonlinear::system;
use super::support::{Random, ring, shown};
use eliminant::{Context, Matrix, OperatorAlgebra, Order, Poly};

/// Boulier, Falkensteiner, Noordman and León Sánchez.
#[test]
fn tropical_solutions() {
    let cx = &Context::new();
    let series = system("t", "y", "y'^2 + 8*y^3 - 1").series("y = 0, y' = 1", 8, cx).unwrap();
    assert_eq!(shown(&series[0].series), "4/7*t^7 - t^4 + t");
    let values = |text, support: &str, derivatives| {
        let supports = ring("t", "", 0, "degrevlex").parse_list(support, cx).unwrap();
        let found = system("t", "y", text).tropicalize(&supports, derivatives, cx).unwrap();
        Vec::from_iter(found.into_iter().map(|one| (one.valuations, one.vanishes)))
    };
    assert_eq!(values("y'^2 - 4*y", "t^2", 0), [(vec![Some(2), Some(2)], true)]);
    assert_eq!(values("y'^2 - 4*y", "1 + t", 1), [(vec![Some(0), Some(0)], true), (vec![None, Some(0)], false)]);
    // The support of a solution passes every test, also where the coefficients have valuations of their own.
    assert!(values("y'^2 - 4*y", "(t + 1)^2", 5).iter().all(|value| value.1));
    assert!(values("(t + t^2)*y' - (2 + 3*t)*y", "t^2 + t^3", 5).iter().all(|value| value.1));
}

/// Zobnin and Trushin.
#[test]
fn differential_standard_bases() {
    let cx = &Context::new();
    let basis = |text, order, bound| system("t", "y", text).standard_basis(&order, bound, cx).unwrap();
    assert_eq!(shown(basis("y^2 + y + 1", Order::Lex, 4)), "y^2 + y + 1, y'");
    for power in ["y^2", "y^3", "y^4"] {
        assert_eq!(shown(basis(power, Order::DegRevLex, 4)), power);
    }
    // No lexicographic basis is finite.
    let sizes = [1, 3, 5].map(|bound| basis("y^2", Order::Lex, bound).len());
    assert!(sizes[0] < sizes[1] && sizes[1] < sizes[2]);
}

/// Kruglikov and Lychagin.
#[test]
fn mayer_brackets_decide_compatibility() {
    let cx = &Context::new();
    let vanishes = |text: &str| system("x,y", "u", text).mayer_brackets(cx).unwrap()[0].vanishes;
    assert!(vanishes("u_xx + u_yy = 1/u, u_xx*u_yy = u_xy^2"));
    assert!(!vanishes("u_x = y*u, u_y = 0") && !vanishes("u_xx = u^2, u_yy = u"));
    // First-order auxiliary integrals of the associativity equation.
    let associativity = "u_xxx*u_xyy - u_xxy^2 + u_yyy";
    assert!(vanishes(&format!("{associativity}, 2*x*u_x + 3*y*u_y - 5*u")));
    assert!(!vanishes(&format!("{associativity}, 2*x*u_x + 3*y*u_y - 7*u")));
    // Their pair with exp(u) needs a second unknown, so a completion stands in for the bracket. Free are u, e, e_x, e_y
    // and e_yy: the 2·2 constants of a compatible pair, and the factor between e and exp(u).
    let text = "u_xx*u_yy - u_xy^2 = e, u_xx + u_yy = 0, e_x = e*u_x, e_y = e*u_y, e <> 0";
    let general = system("x,y", "u,e", text).rosenfeld_groebner(cx).unwrap().remove(0);
    let names = general.equations[0].ring().variables();
    let leader = |poly: &Poly| &names[(0..).find(|&var| poly.degree(var).unwrap() > Some(0)).unwrap()];
    assert_eq!(shown(general.equations.iter().map(leader)), "u_y, u_x, e_xy, e_xx, e_yyy");
}

/// Irtegov and Titorenko: A·w' = Aw × w + Bw × g + g × (Cg - s) and g' = g × w, for a symmetric body.
#[test]
fn integrals_of_a_rigid_body_in_a_magnetic_field() {
    let cx = &Context::new();
    let body = "A1*p' = B3*(q*z - r*y),
        A3*q' = (A3 - A1)*r*p + B3*r*x - B1*p*z + z*(C1*x - s) - C3*x*z,
        A3*r' = (A1 - A3)*p*q + B1*p*y - B3*q*x + C3*x*y - y*(C1*x - s),
        x' = y*r - z*q, y' = z*p - x*r, z' = x*q - y*p";
    let given = system("t; A1,A3,B1,B3,C1,C3,s", "p,q,r,x,y,z", body);
    assert_eq!(shown(given.first_integrals(1, cx).unwrap()), "A1*p + B3*x");
    let found = given.first_integrals(2, cx).unwrap();
    let rates = shown(found.iter().map(|integral| format!("diff({integral}, t)")));
    assert_eq!(given.radical_contains(&rates, cx).unwrap(), [true; 5]);
    // Their quadratic integral is a combination of those that were found.
    let ring = found[0].ring();
    let published = ring.parse("A1*B1*p^2 + A3*B3*(q^2 + r^2) + B3*(C1 - C3)*x^2 - 2*B3*s*x", cx).unwrap();
    let mut random = Random(4);
    let points = [(); 8].map(|()| Vec::from_iter(ring.variables().iter().map(|_| ring.constant(random.below(50)))));
    let values =
        found.iter().chain([&published]).flat_map(|poly| points.iter().map(|point| poly.evaluate(point, cx).unwrap()));
    assert_eq!(Matrix::new(ring, 6, 8, values.collect()).unwrap().rank(cx).unwrap(), 5);
}

/// Example 14 of Lange-Hegermann and Robertz, whose printed covariance is wrong in all four entries.
#[test]
fn a_process_of_flows_inside_a_boundary() {
    let cx = &Context::new();
    let algebra =
        OperatorAlgebra::with_table(&ring("y,s,c,dx,dy", "", 0, "degrevlex"), "dx(s) = c, dx(c) = -s", cx).unwrap();
    let divergence = algebra.parse_matrix("[[dx, dy]]", cx).unwrap();
    let flow = algebra.with_boundary(&divergence, &algebra.parse("y^2 - s^4", cx).unwrap(), cx).unwrap();
    assert!(algebra.matmul(&divergence, &flow, cx).unwrap().entries().iter().all(|entry| entry.is_zero()));
    let covariance = algebra.covariance(&flow, cx).unwrap();
    let expected = "F*(16*y_1*y_2 - 4*r_dy*(G*y_2 - H*y_1) - (r_dy^2 - 1)*F), F*(4*y_1 - r_dy*G)*T, F*(4*y_2 + r_dy*H)*S, F*(S*T + F)"
        .replace('S', "(8*s_1^3*c_1 + r_dx*G)")
        .replace('T', "(8*s_2^3*c_2 - r_dx*H)")
        .replace('F', "G*H")
        .replace('G', "(y_1^2 - s_1^4)")
        .replace('H', "(y_2^2 - s_2^4)");
    assert_eq!(covariance.entries(), covariance.ring().parse_list(&expected, cx).unwrap());
    let error = algebra.with_boundary(&divergence, &algebra.parse("y*dx", cx).unwrap(), cx).unwrap_err();
    assert!(error.message().contains("without operators"));
}
