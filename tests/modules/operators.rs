//! Weyl algebras and tables of derivations.

use crate::support::*;
use eliminant::{Context, Matrix, ModuleOrder, OperatorAlgebra, Poly, Reader};

fn algebra(vars: &str, params: &str, table: &str) -> OperatorAlgebra {
    OperatorAlgebra::with_table(&ring(vars, params, 0, "degrevlex"), table, &Context::new()).unwrap()
}

fn matrix(algebra: &OperatorAlgebra, text: &str) -> Matrix {
    algebra.parse_matrices(text, &Context::new()).unwrap().remove(0)
}

fn groebner(algebra: &OperatorAlgebra, rows: &Matrix, algorithm: &str) -> Matrix {
    algebra.left_module(rows, &ModuleOrder::default(), &forcing(algorithm)).unwrap().groebner(&Context::new()).unwrap()
}

/// Whether the columns of two matrices generate the same right module.
fn same_columns(algebra: &OperatorAlgebra, a: &Matrix, b: &Matrix) -> bool {
    let [a, b] = [a, b].map(|m| groebner(algebra, &algebra.adjoint(m, &Context::new()).unwrap(), "auto"));
    a == b
}

fn algebras() -> Vec<OperatorAlgebra> {
    let over = |vars, params, modulus, order, table| {
        OperatorAlgebra::with_table(&ring(vars, params, modulus, order), table, &Context::new()).unwrap()
    };
    vec![
        algebra("x,y,dx,dy", "", ""),
        algebra("dx,dy", "x,y", ""),
        algebra("s,c,d", "", "d(s) = c/2, d(c) = -s/2"),
        algebra("e,dx", "x", "dx(e) = e/(x + 1)"),
        over("x,y,dx,dy", "", 2, "deglex", ""),
        over("x,dx,y,dy", "", 3, "lex", ""),
        over("x,e,dx", "", 101, "weighted(1,1,2)", "dx(e) = 2*x*e"),
        over("x,dx", "", (1 << 89) - 1, "degrevlex", ""),
    ]
}

#[test]
fn products_follow_leibniz() {
    let cx = &Context::new();
    let weyl = algebra("x,dx", "", "");
    assert_eq!(weyl.parse("dx^3*x^2", cx).unwrap().to_string(), "x^2*dx^3 + 6*x*dx^2 + 6*dx");
    assert_eq!(weyl.parse("dx^1000000000*x", cx).unwrap().to_string(), "x*dx^1000000000 + 1000000000*dx^999999999");
    assert_eq!(algebra("dx", "x", "").parse("dx/x", cx).unwrap().to_string(), "1/x*dx - 1/x^2");
    let (bell, operators) = {
        let mut reader = Reader::default();
        reader.order = "weighted(1,1,1,2,2)".parse().unwrap();
        reader.operators("dx(e) = 2*x*e, dy(e) = 2*y*e", "dx*e", cx).unwrap()
    };
    assert_eq!(
        (shown(bell.ring().variables()), operators[0].to_string()),
        ("e, x, y, dx, dy".into(), "[[e*dx + 2*e*x]]".into())
    );
}

#[test]
fn products_associate_and_adjoints_reverse_them() {
    let (mut random, cx) = (Random(7), &Context::new());
    for algebra in algebras().iter().cycle().take(24) {
        let [a, b, c] = [[1, 2], [2, 2], [2, 1]].map(|shape| random.matrix(algebra.ring(), shape, 2, [0, 3]));
        let (mul, adjoint) =
            (|a: &Matrix, b: &Matrix| algebra.matmul(a, b, cx).unwrap(), |a: &Matrix| algebra.adjoint(a, cx).unwrap());
        assert_eq!(mul(&mul(&a, &b), &c), mul(&a, &mul(&b, &c)));
        assert_eq!(adjoint(&mul(&a, &b)), mul(&adjoint(&b), &adjoint(&a)));
        assert_eq!((adjoint(&adjoint(&b)), matrix(algebra, &b.to_string())), (b.clone(), b));
    }
}

/// The engine multiplies by its own code, so the product of the algebra checks it.
#[test]
fn bases_kernels_and_cofactors_satisfy_their_definitions() {
    let (mut random, cx) = (Random(8), &Context::new());
    for (round, algebra) in algebras().iter().cycle().take(48).enumerate() {
        let columns = 1 + round / 8 % 2;
        let rows = random.matrix(algebra.ring(), [columns + 1, columns], 3 - columns, [0, 2]);
        let (basis, mul) =
            (groebner(algebra, &rows, "auto"), |a: &Matrix, b: &Matrix| algebra.matmul(a, b, cx).unwrap());
        assert!(ALGORITHMS.iter().all(|name| groebner(algebra, &rows, name) == basis), "{rows}");
        let module = algebra.left_module(&rows, &ModuleOrder::default(), cx).unwrap();
        let members = mul(&random.matrix(algebra.ring(), [3, columns + 1], 3, [0, 3]), &rows);
        assert!(is_zero(&module.normal_forms(&members, cx).unwrap()), "{rows}");
        let janet = module.janet(cx).unwrap().rows;
        assert_eq!(mul(&algebra.lift(&rows, &janet, cx).unwrap().cofactors, &rows), janet, "{rows}");
        let (kernel, transpose) = (algebra.left_kernel(&rows, cx).unwrap(), rows.transpose());
        assert!(kernel.rows() > 0 && is_zero(&mul(&kernel, &rows)), "{rows}");
        assert!(is_zero(&mul(&transpose, &algebra.right_kernel(&transpose, cx).unwrap())), "{rows}");
    }
}

#[test]
fn coprime_leading_monomials_still_make_a_pair() {
    let weyl = algebra("x,dx", "", "");
    for name in ALGORITHMS {
        assert_eq!(groebner(&weyl, &matrix(&weyl, "x, dx"), name).to_string(), "[[1]]");
    }
}

/// `benches/modules.py --record` writes the file: a ring, generators and Plural's reduced basis on each line.
#[test]
fn random_left_ideals_have_the_bases_of_plural() {
    let (cx, lines) = (&Context::new(), include_str!("plural.txt").lines());
    assert!(lines.clone().count() >= 100);
    for (round, line) in lines.enumerate() {
        let [modulus, order, vars, generators, basis] = line.split(';').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let weyl = OperatorAlgebra::with_table(&ring(vars, "", modulus.parse().unwrap(), order), "", cx).unwrap();
        let monic = |poly: &Poly| poly.div_exact(&poly.leading_coefficient(cx).unwrap(), cx).unwrap();
        let expected: Vec<Poly> = column(weyl.ring(), basis).entries().iter().map(monic).collect();
        for name in ["auto", ALGORITHMS[1 + round % 3]] {
            let found = groebner(&weyl, &column(weyl.ring(), generators), name);
            assert!(found.rows() == expected.len() && expected.iter().all(|g| found.entries().contains(g)), "{line}");
        }
    }
}

#[test]
fn divergence_can_be_parametrised_and_one_derivative_cannot() {
    let (weyl, cx) = (algebra("x,y,dx,dy", "", ""), &Context::new());
    let divergence = weyl.parametrize(&matrix(&weyl, "[[dx, dy]]"), cx).unwrap();
    assert!(divergence.exact && divergence.matrix.columns() == 1);
    assert!(same_columns(&weyl, &divergence.matrix, &matrix(&weyl, "[[dy], [-dx]]")));
    let derivative = weyl.parametrize(&matrix(&weyl, "[[dx]]"), cx).unwrap();
    assert_eq!((derivative.exact, derivative.obstructions.to_string()), (false, "[[1]]".into()));
}

/// Example 14 of Lange-Hegermann and Robertz, whose printed kernel is not one.
#[test]
fn flow_inside_a_sine_shaped_boundary() {
    let (algebra, cx) = (algebra("y,s,c,dx,dy", "", "dx(s) = c, dx(c) = -s"), &Context::new());
    let read = |text: &str| matrix(&algebra, &text.replace('f', "(y^2 - s^4)"));
    let both = read("[[dy, f, 0], [-dx, 0, f]]");
    let kernel = algebra.right_kernel(&both, cx).unwrap();
    assert!(
        kernel.columns() == 1 && same_columns(&algebra, &kernel, &read("[[f^2], [-(f*dy + 4*y)], [f*dx - 8*s^3*c]]"))
    );
    assert!(!is_zero(&algebra.matmul(&both, &read("[[f^2], [dy*f], [-dx*f]]"), cx).unwrap()));
    let flow = algebra.intersection(&read("[[dy], [-dx]]"), &read("[[f, 0], [0, f]]"), cx).unwrap();
    assert!(flow.columns() == 1 && same_columns(&algebra, &flow, &read("[[f^2*dy + 4*f*y], [-f^2*dx + 8*f*s^3*c]]")));
}

/// Their Example 15.
#[test]
fn flow_through_a_winding_channel() {
    let (algebra, cx) = (algebra("x,y,s,c,dx,dy", "pi", "dy(s) = c, dy(c) = -s"), &Context::new());
    let read = |text: &str| matrix(&algebra, &text.replace('f', "((y^2 - pi^2/4)*(x - 3*s)*(x - 3*s - 2))"));
    let kernel = algebra.right_kernel(&read("[[dy, f, 0], [-dx, 0, f]]"), cx).unwrap();
    assert_eq!(kernel.columns(), 1);
    assert!(kernel.entries()[0].div_exact(&read("f^2").entries()[0], cx).unwrap().is_constant());
    let flow = algebra.intersection(&read("[[dy], [-dx]]"), &read("[[f, 0], [0, f]]"), cx).unwrap();
    assert!(same_columns(&algebra, &flow, &read("[[dy*f^2], [-dx*f^2]]")));
}

#[test]
fn bad_tables_and_operators_are_named() {
    let cx = &Context::new();
    for (vars, params, table, cause) in [
        ("x,y,e,dx,dy", "", "dx(e) = y", "the derivations dx and dy do not commute: dx(dy(e)) = 0, but dy(dx(e)) = 1"),
        (
            "x,e,dx",
            "",
            "dx(e) = 2*x*e",
            "the order degrevlex does not suit the table: e*dx must be larger than dx(e) = 2*x*e; weighted(1,1,2)",
        ),
        ("x,dx", "", "dx(s) = 1", "unknown function s"),
        ("s,dx", "", "dx(s) = c", "unknown variable c"),
        ("s,dx", "", "dy(s) = s", "unknown variable dy"),
        ("s,dx", "", "dx(s) = dx", "holds the operator dx"),
        ("s,dx", "", "dx(s) = s, dx(s) = 1", "gives dx(s) twice"),
        ("s,dx", "", "dx s = 1", "does not start an entry"),
        ("s,dx", "", "dx(s)", "no '='"),
        ("s,dx", "a", "dx(a) = s", "a is a parameter"),
        ("dx,x", "", "", "x must come before its operator dx"),
    ] {
        assert_refused(OperatorAlgebra::with_table(&ring(vars, params, 0, "degrevlex"), table, cx), cause);
    }
    let weyl = algebra("x,dx", "", "");
    for (text, cause) in [
        ("dx/x", "divides by a variable"),
        ("dx(x)", "is not an operator"),
        ("x, dx", "expected the end"),
        ("x/0", "by zero"),
    ] {
        assert_refused(weyl.parse(text, cx), cause);
    }
    assert_refused(weyl.parse_matrices("[[x, dx], [1]]", cx), "ragged");
    assert_refused(weyl.matmul(&matrix(&weyl, "x, dx"), &matrix(&weyl, "x, dx"), cx), "cannot be multiplied");
    assert_eq!(
        weyl.parse(&format!("{}dx*x{}", "(".repeat(5000), ")".repeat(5000)), cx).unwrap().to_string(),
        "x*dx + 1"
    );
}

/// Both are beyond the first direct attempt. The first generates 1, which direct completions reach through swell.
#[test]
fn larger_ideals_go_through_the_homogenised_algebra() {
    let (weyl, cx) = (algebra("x,y,t,dx,dy,dt", "", ""), &Context::new());
    for text in [
        "8*x*x*y - 2*x*y*dx - 1*x*dx, -9*y*y*dx + 5*x*y*y - 2*dy",
        "t - x^4 - y^5 - x*y^4, dx + (4*x^3 + y^4)*dt, dy + (5*y^4 + 4*x*y^3)*dt",
    ] {
        let rows = matrix(&weyl, text);
        let basis = groebner(&weyl, &rows, "auto");
        assert_eq!(basis, groebner(&weyl, &rows, "homogenized"));
        assert_eq!(weyl.matmul(&weyl.lift(&rows, &basis, cx).unwrap().cofactors, &rows, cx).unwrap(), basis);
    }
}

#[test]
fn lifted_bases_are_the_proved_ones() {
    let (weyl, cx) = (algebra("x,y,t,dx,dy,dt", "", ""), &Context::new());
    let mut certifying = Context::new();
    certifying.set_certify(true);
    let rows = matrix(&weyl, "t - 3^30*x^4 - y^5/7 - x*y^4, dx + (4*3^30*x^3 + y^4)*dt, dy + (5/7*y^4 + 4*x*y^3)*dt");
    let [lifted, proved] = [cx, &certifying].map(|cx| weyl.left_module(&rows, &ModuleOrder::default(), cx).unwrap());
    assert!(!lifted.is_proved() && proved.is_proved());
    assert_eq!(lifted.groebner(cx).unwrap(), proved.groebner(cx).unwrap());
}
