use super::tools::{Dice, sign, x};
use crate::support::{add, assert_fails, cx, mul, ring};
use eliminant::{ErrorKind, Poly, Result, sequence_positivity};

const TERMS: u64 = 2000;

fn numbers(text: &str) -> Vec<Poly> {
    ring("Q", "x").parse_list(text, &cx()).unwrap()
}

fn decide(recurrence: &[Poly], initial: &[Poly], strict: bool) -> Result<(Option<bool>, u64)> {
    sequence_positivity(&ring("Q", "x"), recurrence, initial, strict, TERMS, &cx())
        .map(|found| (found.holds, found.index))
}

fn verdict(recurrence: &str, initial: &str, strict: bool) -> (Option<bool>, u64) {
    decide(&numbers(recurrence), &numbers(initial), strict).unwrap()
}

/// For a characteristic polynomial, and a formula for the terms in which N stands for the index.
fn of_formula(characteristic: &str, term: &str, strict: bool) -> (Option<bool>, u64) {
    let recurrence = x(characteristic).coefficients(0, &cx()).unwrap();
    let initial: Vec<Poly> = (0..recurrence.len() - 1).map(|n| x(&term.replace('N', &n.to_string()))).collect();
    decide(&recurrence, &initial, strict).unwrap()
}

#[test]
fn the_papers_sequences_are_positive() {
    for (recurrence, initial) in [
        ("1, -1, 1, -1", "1, 7, 9"),
        ("1, 0, 1, 0, 0, -2, 1", "1, 2, 4, 8, 15, 28"),
        ("1, -1, -2, 3, -1", "1, 2, 4, 8"),
        ("4, -8, 7, -4, 1", "2, 8, 14, 16"),
        ("1, -1, -1, 1, 0, -1, 1, 1, -1", "1, 1, 2, 2, 3, 4, 5, 6"),
        ("1, -1, -2, 1, 2, 0, -1, 1, 0, -2, -1, 2, 1, -1", "1, 1, 2, 3, 5, 7, 10, 13, 18, 23, 31, 38, 49"),
        ("1, 0, 0, 0, 1, -1", "1, 1, 1, 1, 1"),
    ] {
        assert_eq!(verdict(recurrence, initial, true).0, Some(true), "{recurrence}");
    }
    assert_eq!(of_formula("(x + 3)*(x - 2)", "(-3)^N/100 + 100*2^N", false), (Some(false), 23));
}

#[test]
fn zeros_count_only_if_the_inequality_is_strict() {
    for (recurrence, initial, zero) in
        [("1, 1, -1", "0, 1", 0), ("1, 0, -1", "1, 0", 1), ("0, 0, 1", "2, 1", 2), ("1", "", 0)]
    {
        assert_eq!(verdict(recurrence, initial, false).0, Some(true), "{recurrence}");
        assert_eq!(verdict(recurrence, initial, true), (Some(false), zero));
    }
    assert_eq!(of_formula("(x - 1)^3", "(N - 700)^2", true), (Some(false), 700));
    assert_eq!(of_formula("(x - 1)^3", "(N - 700)^2", false).0, Some(true));
}

#[test]
fn late_counterexamples_are_not_hidden_by_the_bound() {
    // A smaller root with a higher multiplicity wins for a while.
    assert_eq!(of_formula("(x - 1)*(100*x - 99)^2", "36 - N*(99/100)^N", true), (Some(false), 83));
    assert_eq!(of_formula("(x - 1)*(100*x - 99)^2", "37 - N*(99/100)^N", true).0, Some(true));
    assert_eq!(of_formula("(x - 1)^2*(x + 1)^2", "1000 + N + (-1)^N*2*N", false), (Some(false), 1001));
    // The moduli differ by less than the first precision shows.
    assert_eq!(of_formula("(x - 1)*(x + 1 + 1/10^60)", "2 + (-1 - 1/10^60)^N", true), (None, TERMS));
}

#[test]
fn roots_that_the_sequence_does_not_use_are_ignored() {
    assert_eq!(of_formula("(x + 5)*(x^2 + 9)*(2*x - 1)", "1/2^N", true).0, Some(true));
}

#[test]
fn equal_moduli_need_no_root_of_unity_if_the_positive_root_outweighs_them() {
    // 3·5ⁿ + (3 + 4i)ⁿ + (3 - 4i)ⁿ, and the same with 2·5ⁿ, which comes arbitrarily near to zero.
    assert_eq!(verdict("-125, 55, -11, 1", "5, 21, 61", true).0, Some(true));
    assert_eq!(verdict("-125, 55, -11, 1", "4, 16, 36", true), (None, TERMS));
}

#[test]
fn random_verdicts_agree_with_the_terms() {
    let mut dice = Dice::new(1);
    let factors =
        ["x - 1", "x + 1", "x - 2", "2*x - 3", "x^2 + 1", "x^2 + x + 1", "x^2 - x - 1", "x^2 - 2", "x", "x^3 - x - 1"];
    let mut proved = 0;
    for _ in 0..150 {
        let characteristic =
            (0..dice.between(1, 4)).fold(x("1"), |p, _| mul(&p, &x(factors[dice.between(0, 9) as usize])));
        let recurrence = characteristic.coefficients(0, &cx()).unwrap();
        let order = recurrence.len() - 1;
        let mut terms: Vec<Poly> = (0..order as i64).map(|n| x(&(n * n + dice.between(0, 4)).to_string())).collect();
        let strict = dice.between(0, 1);
        let (holds, index) = decide(&recurrence, &terms, strict == 1).unwrap();
        for n in 0..200 {
            let sum = recurrence.iter().zip(&terms[n..]).fold(x("0"), |sum, (a, c)| add(&sum, &mul(a, c)));
            terms.push(sum.neg().div_exact(&recurrence[order], &cx()).unwrap());
        }
        let first = terms.iter().position(|term| i64::from(sign(term)) < strict);
        assert_eq!((holds, first), (Some(first.is_none()), first.map(|_| index as usize)), "{characteristic}");
        proved += usize::from(first.is_none());
    }
    assert!(proved > 30, "{proved}");
}

#[test]
fn bad_recurrences_are_refused() {
    for (recurrence, initial, cause) in [
        ("", "", "last coefficient"),
        ("1, 0", "1", "last coefficient"),
        ("1, 1, -1", "1", "order 2 needs as many initial values, not 1"),
        ("x, 1", "1", "must be a rational number, not x"),
    ] {
        assert_fails(decide(&numbers(recurrence), &numbers(initial), true), ErrorKind::BadArgument, cause);
    }
}
