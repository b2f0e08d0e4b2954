use super::support::*;
use eliminant::Poly;

/// The characteristic polynomial is a cubic in l². Stability needs its coefficients and its discriminant positive.
#[test]
fn the_stability_conditions_of_a_gyrostat() {
    let (ring, cx) = (ring_with("Q", "c", "s l A C H", "lex"), cx());
    let matrix = ring.parse_matrix(include_str!("../../examples/gyrostat.txt"), &cx).unwrap();
    let (_, polynomial) = matrix.det(&cx).unwrap().div_rem(&parse(&ring, "s^2 + c^2 - 1"), &cx).unwrap();
    let v0 = "3*(H - 4*(A-1)*c^3)*(H*(C - 1 - (A-1)*c^2) + c*(C-1)*(4*(A-1)*c^2 - 3A - C + 4))";
    let v1 = "H^2*(A + 3C - 3 - 4*(A-1)*c^2) + H*c*(A*(22 - 19C) - 3A^2 + (A-1)*c^2*(6A + 19C - 26) - 3*(C-7)*(C-1))
              + c^2*((A-1)*c^2*(6A*(5 - 7C) + 9A^2 - 3C^2 + 34C - 31) + 3*(C-1)*((3A - 2)*C + 9*(A-1)^2))";
    let v2 = "H^2*(A - (A-1)*c^2) + H*c*((A-1)*c^2*(6A + C - 2) - A*(6A + C - 7))
              + c^2*(-(A-1)*c^2*(2*(3A + 1)*C + (1 - 3A)^2 - 3C^2) + (A*(3A - 2) - 3)*C + 9A*(A-1)^2 + 3C^2)";
    let v3 = "A*C*c^2";
    assert_eq!(polynomial, parse(&ring, &format!("({v3})*l^6 + ({v2})*l^4 + ({v1})*l^2 + {v0}")));

    let coefficients: Vec<Poly> = polynomial.coefficients(1, &cx).unwrap().into_iter().step_by(2).collect();
    let cubic = coefficients.iter().rev().fold(ring.constant(0), |sum, c| add(&mul(&sum, &ring.generators()[1]), c));
    let [d, c, b, a] = [v0, v1, v2, v3].map(|v| format!("({v})"));
    let formula = format!("{b}^2*{c}^2 - 4*{a}*{c}^3 - 4*{b}^3*{d} - 27*{a}^2*{d}^2 + 18*{a}*{b}*{c}*{d}");
    assert_eq!(cubic.discriminant(1, &cx).unwrap(), parse(&ring, &formula));
}
