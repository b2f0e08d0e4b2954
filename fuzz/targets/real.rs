//! Any bytes as a formula, an objective or a script in SMT-LIB. What is read is answered too.

#![no_main]

mod limits;
#[expect(dead_code, reason = "no polynomial is printed here")]
mod reading;

use eliminant::{Optimization, RealFormula, RealValue, SmtScript};
use reading::{attempt, decode};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((text, _)) = decode(data) else { return };
    attempt("warnings", |cx| RealFormula::warnings(&text, "a", cx));
    if let Some(formula) = attempt("a formula", |cx| RealFormula::parse(&text, cx)) {
        attempt("an elimination", |cx| formula.eliminate_quantifiers(cx));
        attempt("points", |cx| formula.points(5, cx));
    }
    if let Some(problem) = attempt("an objective", |cx| Optimization::parse(&text, cx)) {
        attempt("an infimum", |cx| problem.minimize(5, cx));
    }
    attempt("a number", |cx| RealValue::parse(&text, 5, cx));
    attempt("a script", |cx| SmtScript::parse(&text, cx)?.run(cx));
});
