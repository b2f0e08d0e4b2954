//! Difference systems, and the schemes for Burgers' equation of Gerdt and Blinkov.

use crate::support::*;
use eliminant::{Approximation, Context, Grid, PdeSystem, Unknowns};

fn system(vars: &str, functions: &str, ranking: &str, text: &str) -> PdeSystem {
    let mut unknowns = Unknowns::named(functions).unwrap();
    unknowns.ranking = ranking.parse().unwrap();
    PdeSystem::difference(&ring(vars, "nu,tau,h", 0, "degrevlex"), &unknowns, text, &Context::new()).unwrap()
}

/// With the midpoint (M) or trapezoidal (T) rule for fx, ux and uxx.
fn burgers(rules: &str) -> PdeSystem {
    let integral = |(rule, (d, f))| match rule {
        'M' => format!("2h*{d}(n,j+1) = {f}(n,j+2) - {f}(n,j)"),
        _ => format!("h/2*({d}(n,j+1) + {d}(n,j)) = {f}(n,j+1) - {f}(n,j)"),
    };
    let integrals = shown(rules.chars().zip([("fx", "f"), ("ux", "u"), ("uxx", "ux")]).map(integral));
    let laws = "ut(n,j) + fx(n,j) - nu*uxx(n,j), tau*ut(n,j+1) - u(n+1,j+1) + (u(n,j+2) + u(n,j))/2";
    system("n,j", "uxx,ux,ut,fx,u,f", "blocks(1,1,1,1,2)", &format!("{laws}, {integrals}"))
}

fn scheme(rules: &str) -> PdeSystem {
    burgers(rules).eliminate(&["uxx", "ux", "ut", "fx"], &Context::new()).unwrap()
}

fn approximation(scheme: &PdeSystem, groups: usize) -> Approximation {
    let mut all = scheme.approximation(&Grid::named("t,x", "tau,h").unwrap(), groups, &Context::new()).unwrap();
    assert_eq!(all.len(), 1);
    all.remove(0)
}

#[track_caller]
fn assert_groups(approximation: &Approximation, expected: &str) {
    assert_eq!(approximation.groups(), approximation.ring().parse_list(expected, &Context::new()).unwrap());
}

#[test]
fn elimination_gives_the_lax_scheme() {
    let cx = &Context::new();
    let lax = "(2*u(n+1,j+2) - u(n,j+3) - u(n,j+1))/(2*tau) + (f(n,j+3) - f(n,j+1))/(2*h) = nu*(u(n,j+4) - 2*u(n,j+2) + u(n,j))/(4*h^2)";
    let (basis, monic) = (burgers("MMM").janet(cx).unwrap(), system("n,j", "u,f", "orderly", lax).janet(cx).unwrap());
    assert_eq!((basis.len(), basis[0].form.to_string()), (5, monic[0].form.to_string()));
    assert_eq!(scheme("MMM").janet(cx).unwrap(), monic);
    assert_groups(
        &approximation(&scheme("MMM"), 3),
        "u_t + f_x - nu*u_xx - h^2*u_xx/(2*tau),
         tau*u_tt/2 + (f_xxx/6 - nu*u_xxxx/3)*h^2 - h^4*u_xxxx/(24*tau),
         tau^2*u_ttt/6 + (f_xxxxx/120 - 2*nu*u_xxxxxx/45)*h^4 - h^6*u_xxxxxx/(720*tau)",
    );
}

/// The paper's table has misprints; these are the corrected values.
#[test]
fn eight_quadratures_give_seven_schemes_with_known_parabolic_forms() {
    let (cx, mut schemes) = (&Context::new(), std::collections::BTreeSet::new());
    let tau = "tau*(nu^2*u_xxxx/2 - nu*u*u_xxx - 2*nu*u_x*u_xx + u^2*u_xx/2 + u*u_x^2)";
    for rules in ["MMM", "MMT", "MTM", "MTT", "TMM", "TMT", "TTM", "TTT"] {
        let viscous = ["1/6", "5/12", "2/3"][rules[1..].matches('T').count()];
        let flux = if rules.starts_with('M') { "u*u_xxx/3 + u_x*u_xx/2" } else { "7/12*u*u_xxx + 5/4*u_x*u_xx" };
        let second = format!("{tau} + h^2*({viscous}*nu*u_xxxx - ({flux})) + h^4*u_xxxx/(12*tau)");
        let parabolic = approximation(&scheme(rules), 2).parabolic_with("f = u^2/2", cx).unwrap();
        assert_groups(&parabolic, &format!("u_t + u*u_x - nu*u_xx - h^2*u_xx/(2*tau), {second}"));
        schemes.insert(scheme(rules).janet(cx).unwrap()[0].form.to_string());
    }
    assert_eq!(schemes.len(), 7);
}

#[test]
fn upwind_differences_add_viscosity() {
    let upwind = system("n,j", "u", "orderly", "(u(n+1,j) - u(n,j))/tau + nu*(u(n,j) - u(n,j-1))/h = 1");
    let (mut grid, cx) = (Grid::named("t,x", "tau,h").unwrap(), &Context::new());
    grid.center = upwind.ring().parse_list("0, 1", cx).unwrap();
    let parabolic = upwind.approximation(&grid, 2, cx).unwrap()[0].parabolic(&[], cx).unwrap();
    assert_groups(&parabolic, "u_t + nu*u_x - 1, nu*(nu*tau - h)/2*u_xx");
}

#[test]
fn shifts_act_on_the_coefficients() {
    let cx = &Context::new();
    let binomial = system("n,k", "u", "orderly", "u(n+1,k) = (n+1)/(n+1-k)*u(n,k), k*u(n,k) = (n-k+1)*u(n,k-1)");
    assert_eq!(binomial.free_constants(cx).unwrap(), Some(1.into()));
    let pascal = binomial.parse_forms("u(n+1,k+1) - u(n,k+1) - u(n,k), u(n+2,k)", cx).unwrap();
    let expected = binomial.parse_forms("0, (n+1)*(n+2)/((n+1-k)*(n+2-k))*u(n,k)", cx).unwrap();
    assert_eq!(binomial.normal_forms(&pascal, cx).unwrap(), expected);
    let clash = || system("n,k", "u", "orderly", "u(n+1,k) = k*u(n,k), u(n,k+1) = u(n,k)");
    assert!(ALGORITHMS.iter().all(|name| clash().free_constants(&forcing(name)).unwrap() == Some(0.into())));
    let sum = system("n", "u", "orderly", "u(n) = u(n-1) + n");
    let later = sum.normal_forms(&sum.parse_forms("u(n+3)", cx).unwrap(), cx).unwrap();
    assert_eq!(shown(later), "u(n) + (3*n + 6)");
}

#[test]
fn bad_input_is_named() {
    let (cx, grid, lax) = (&Context::new(), Grid::named("t,x", "tau,h").unwrap(), scheme("MMM"));
    assert_refused(lax.parse_forms("u(n,j)*f(n,j)", cx), "is not linear");
    assert_refused(lax.parse_forms("u(j,n)", cx), "must have the arguments n, j");
    assert_refused(lax.parse_forms("u(n-1,j)", cx), "backward shift");
    assert_refused(lax.series_solutions(&[], 2, cx), "needs a differential system");
    assert_refused(lax.approximation(&Grid::named("t", "tau").unwrap(), 2, cx), "for 2 indices");
    assert_refused(lax.approximation(&Grid::named("t,x", "n,h").unwrap(), 2, cx), "the step n");
    assert_refused(
        system("n,j", "u", "orderly", "u(n+1,j) = j*u(n,j)").approximation(&grid, 2, cx),
        "depends on the index j",
    );
    assert_refused(approximation(&lax, 2).parabolic_with("f = f^2", cx), "itself defined");
    let steep = system("n,j", "u", "orderly", "u(n+1,j) - u(n,j) = h^9223372036854775807*(u(n,j+1) - u(n,j))");
    assert_refused(steep.approximation(&grid, 2, cx), "exponent");
    let steady = system("n,j", "u", "orderly", "u(n,j+1) = u(n,j)");
    assert_refused(approximation(&steady, 2).parabolic(&[], cx), "not one by t alone");
}
