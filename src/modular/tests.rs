//! Kernels that reduce known numbers, and that go wrong modulo chosen primes.

use super::{Driver, Fractions, Kernel, Numbers, Outcome, Prime, PrimeImage, RandomPrimes, Residues, Schedule};
use super::{first_listed_prime, listed_primes};
use crate::arith::{Fp, Int};
use crate::coeff::{Field, Integers};
use crate::control::{Context, ErrorKind, Result, Rng};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Dear enough to be given to the threads.
const PARALLEL: Schedule = Schedule::SideBySide { nanos: 1e6 };
const MAX_BITS: f64 = 5000.0;
const ATTEMPTS: u32 = 6;

fn seeded() -> Context {
    let mut cx = Context::new();
    cx.set_seed(Some(7));
    cx
}

fn power(base: i64, exponent: u64) -> Int {
    Int::from(base).pow(exponent)
}

fn integers(numerators: Vec<Int>) -> Fractions {
    Fractions { numerators, denominator: Int::ONE }
}

/// Rows that need few primes, none at all, and many.
fn rationals() -> Vec<Fractions> {
    vec![
        Fractions { numerators: vec![power(3, 2), power(-2, 5), Int::ZERO], denominator: power(3, 2) },
        integers(Vec::new()),
        Fractions { numerators: (0..70).map(|i| power(-5, 3 * i)).collect(), denominator: power(21, 90) },
    ]
}

fn reduce(rows: &[Fractions], f: &Fp) -> Residues {
    let row = |row: &Fractions| {
        let inverse = f.inv(&f.embed(&row.denominator));
        row.numerators.iter().map(|numerator| f.times(f.embed(numerator), inverse)).collect()
    };
    rows.iter().map(row).collect()
}

fn image(rows: &[Fractions], field: Fp) -> PrimeImage {
    PrimeImage { field, rows: reduce(rows, &field) }
}

fn product_of_listed(count: usize) -> Int {
    listed_primes(0).take(count).fold(Int::ONE, |product, f| &product * &f.modulus().into())
}

/// One attempt that accepts `expected` alone. Also returns the candidates that were tested.
fn verify_integers(kernel: &Kernel, expected: &[Fractions], cx: &Context) -> (Result<Option<()>>, Vec<Vec<Fractions>>) {
    let mut tested = Vec::new();
    let mut driver = Driver::listed(cx.rng(), cx);
    let result = driver.prime().and_then(|prime| {
        let Outcome::Image(rows) = (kernel.image)(&prime)? else { panic!("the first prime is good") };
        driver.verified(kernel, PrimeImage { field: prime.field, rows }, Numbers::Integers, MAX_BITS, |candidate| {
            tested.push(candidate.to_vec());
            Ok((candidate == expected).then_some(()))
        })
    });
    (result, tested)
}

/// Lifts [`rationals`] when the primes at these places of the supply give a shorter result. Returns the attempts too.
fn lift_with_bad_primes(bad: &[usize], schedule: Schedule) -> (Option<Vec<Fractions>>, u32) {
    let cx = &seeded();
    let mut supply = RandomPrimes::new(cx);
    let moduli: Vec<u64> = (0..100).map(|_| supply.draw().0.modulus()).collect();
    let is_bad = |f: &Fp| bad.iter().any(|&place| moduli[place] == f.modulus());
    let result = |f: &Fp| if is_bad(f) { rationals().split_off(2) } else { rationals() };
    let mut attempts = 0;
    let found = Driver::random(cx).retry(ATTEMPTS, |driver| {
        attempts += 1;
        let field = driver.prime()?.field;
        let check = image(&result(&field), field);
        let follow = |prime: &Prime| {
            let rows = reduce(&result(&prime.field), &prime.field);
            Ok(if rows.len() == check.rows.len() { Outcome::Image(rows) } else { Outcome::Stray })
        };
        driver.checked(&Kernel::new(&follow, schedule), None, &check)
    });
    (found.unwrap(), attempts)
}

#[test]
fn a_bound_takes_the_fewest_primes_and_passes_over_rejected_ones() {
    let cx = &seeded();
    let unlucky = product_of_listed(100);
    for (bits, primes) in [(0, 1), (48, 1), (49, 2), (98, 2), (99, 3), (2500, 51)] {
        let rows = [integers(vec![power(2, bits), -&power(2, bits), Int::ZERO, Int::ONE])];
        let images = AtomicUsize::new(0);
        let reduced = |prime: &Prime| {
            if prime.field.embed(&unlucky) == 0 {
                return Ok(Outcome::Rejected);
            }
            images.fetch_add(1, Relaxed);
            Ok(Outcome::Image(reduce(&rows, &prime.field)))
        };
        let kernel = Kernel::new(&reduced, PARALLEL).rejecting_divisors(unlucky.bits());
        let table = Driver::listed(cx.rng(), cx).bounded(&kernel, 4, bits as f64).unwrap();
        assert_eq!(table.integers(cx).unwrap(), rows[0].numerators);
        assert_eq!([images.load(Relaxed), table.primes_for(bits as f64)], [primes; 2], "{bits}");
        assert_eq!(table.integers_at(table.primes_for(0.0), 2, |j| 3 - j, cx).unwrap(), [Int::ONE, Int::ZERO]);
        assert_eq!((cx.progress().stage, cx.progress().total), ("primes", primes as u64));
    }
}

#[test]
fn a_bad_first_prime_is_outvoted() {
    for schedule in [Schedule::OneByOne, PARALLEL, Schedule::ThreadEach { nanos: 1e6 }] {
        assert_eq!(lift_with_bad_primes(&[], schedule), (Some(rationals()), 1));
        assert_eq!(lift_with_bad_primes(&[0], schedule), (Some(rationals()), 2));
    }
}

#[test]
fn a_few_strays_are_discarded() {
    assert_eq!(lift_with_bad_primes(&[1, 2, 3, 6, 9], Schedule::OneByOne), (Some(rationals()), 1));
}

#[test]
fn bad_primes_in_the_majority_at_first_only_cost_attempts() {
    // They agree with one another, but on too few primes to finish; or they outvote a good first prime.
    for bad in [[0, 1, 2, 3, 4], [1, 2, 3, 4, 5]] {
        let (found, attempts) = lift_with_bad_primes(&bad, Schedule::OneByOne);
        assert!(found == Some(rationals()) && attempts > 1, "{bad:?}");
    }
}

#[test]
fn images_that_agree_on_a_wrong_result_are_refuted_by_the_check() {
    let cx = &seeded();
    let mut wrong = rationals();
    wrong[2].numerators[69] = Int::ONE;
    let follow = |prime: &Prime| Ok(Outcome::Image(reduce(&wrong, &prime.field)));
    let mut attempts = 0;
    let found = Driver::random(cx).retry(ATTEMPTS, |driver| {
        attempts += 1;
        let check = image(&rationals(), driver.prime()?.field);
        driver.checked(&Kernel::new(&follow, PARALLEL), None, &check)
    });
    assert_eq!((found, attempts), (Ok(None), ATTEMPTS));
}

#[test]
fn a_false_stabilisation_is_caught_by_verification() {
    let five = Int::from(5i64);
    let rows = [integers(vec![&five + &(&product_of_listed(1) * &power(3, 100))])];
    let reduced = |prime: &Prime| Ok(Outcome::Image(reduce(&rows, &prime.field)));
    let (found, tested) = verify_integers(&Kernel::new(&reduced, PARALLEL), &rows, &seeded());
    assert_eq!(found, Ok(Some(())));
    assert_eq!(tested, [[integers(vec![five])], rows]);
}

#[test]
fn a_false_stabilisation_that_lasts_moves_on_to_other_primes() {
    let cx = &seeded();
    let rows = [integers(vec![&Int::ONE + &product_of_listed(10)])];
    let reduced = |prime: &Prime| Ok(Outcome::Image(reduce(&rows, &prime.field)));
    let mut starts = Vec::new();
    let found = Driver::listed(cx.rng(), cx).retry(ATTEMPTS, |driver| {
        let first = image(&rows, driver.prime()?.field);
        starts.push(first.field.modulus());
        let verify = |candidate: &[Fractions]| Ok((candidate == rows).then_some(()));
        driver.verified(&Kernel::new(&reduced, PARALLEL), first, Numbers::Integers, MAX_BITS, verify)
    });
    assert_eq!(found, Ok(Some(())));
    assert_eq!(starts, [0, 1, 2].map(|attempt| first_listed_prime(attempt).modulus()));
}

#[test]
fn a_term_that_vanishes_modulo_some_primes_may_be_left_out() {
    let third = listed_primes(0).nth(2).unwrap().modulus();
    let rows = [integers(vec![power(7, 80), &product_of_listed(1) * &third.into()])];
    let trimmed = |prime: &Prime| {
        let mut residues = Integers::reduce(&rows[0].numerators, &prime.field);
        residues.pop_if(|last| *last == 0);
        Ok(Outcome::Image(vec![residues]))
    };
    assert_eq!(verify_integers(&Kernel::new(&trimmed, PARALLEL), &rows, &seeded()).0, Ok(Some(())));
}

#[test]
fn hopeless_kernels_are_given_up() {
    let cx = &seeded();
    let noise = |prime: &Prime| Ok(Outcome::Image(vec![vec![prime.field.random_unit(&mut prime.rng())]]));
    assert_eq!(verify_integers(&Kernel::new(&noise, PARALLEL), &[], cx).0, Ok(None));
    let refusing = Kernel::new(&|_| Ok(Outcome::Rejected), PARALLEL);
    for bits in [100.0, 1e9, f64::INFINITY] {
        let error = Driver::listed(cx.rng(), cx).bounded(&refusing, 1, bits).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
}

/// In Q(w) with w² + w + 1 = 0, the inverse of a + b·w is (a - b - b·w)/(a² - ab + b²).
#[test]
fn an_algebraic_number_is_lifted_from_the_primes_that_split() {
    let cx = &seeded();
    let [a, b] = [power(2, 200), power(3, 150)];
    let norm = &(&(&a * &a) - &(&a * &b)) + &(&b * &b);
    let expected = [Fractions { numerators: vec![&a - &b, -&b], denominator: norm }];
    let rejected = AtomicUsize::new(0);
    let inverse = |prime: &Prime| {
        let f = &prime.field;
        if f.modulus() % 3 != 1 {
            rejected.fetch_add(1, Relaxed);
            return Ok(Outcome::Rejected);
        }
        let root = (2..).map(|base| f.power(base, f.modulus() / 3)).find(|&root| root != 1).unwrap();
        let roots = [root, f.times(root, root)];
        let values = roots.map(|root| f.inv(&f.plus(f.embed(&a), f.times(f.embed(&b), root))));
        let slope = f.times(f.minus(values[0], values[1]), f.inv(&f.minus(roots[0], roots[1])));
        Ok(Outcome::Image(vec![vec![f.minus(values[0], f.times(slope, root)), slope]]))
    };
    let mut driver = Driver::listed(cx.rng(), cx);
    let first = loop {
        let prime = driver.prime().unwrap();
        if let Outcome::Image(rows) = inverse(&prime).unwrap() {
            break PrimeImage { field: prime.field, rows };
        }
    };
    let verify = |candidate: &[Fractions]| Ok((candidate == expected).then_some(()));
    let found = driver.verified(&Kernel::new(&inverse, PARALLEL), first, Numbers::Rationals, MAX_BITS, verify);
    assert_eq!(found, Ok(Some(())));
    assert!(rejected.load(Relaxed) > 5);
}

#[test]
fn a_cancel_stops_a_round_before_its_next_image() {
    let mut cx = seeded();
    cx.set_threads(1);
    let images = AtomicUsize::new(0);
    let cancelling = |_: &Prime| {
        if images.fetch_add(1, Relaxed) == 2 {
            cx.cancel();
        }
        Ok(Outcome::Image(vec![vec![1]]))
    };
    let result = Driver::listed(cx.rng(), &cx).bounded(&Kernel::new(&cancelling, PARALLEL), 1, MAX_BITS);
    assert_eq!(result.err().unwrap().kind(), ErrorKind::Cancelled);
    assert_eq!(images.load(Relaxed), 3);
}

#[test]
fn images_are_declared_before_they_are_computed() {
    let mut cx = seeded();
    cx.set_memory_budget(Some(1 << 20));
    let kernel = Kernel::new(&|_| panic!("there is no memory for the round"), PARALLEL);
    let result = Driver::listed(cx.rng(), &cx).bounded(&kernel, 10_000, MAX_BITS);
    assert_eq!(result.err().unwrap().kind(), ErrorKind::Limit);
}

#[test]
fn primes_and_their_seeds_do_not_depend_on_the_threads() {
    let [serial, parallel] = [1, 3].map(|threads| {
        let mut cx = Context::new();
        cx.set_threads(threads);
        let seen = Mutex::new(std::collections::BTreeMap::new());
        let recording = |prime: &Prime| {
            seen.lock().unwrap().insert(prime.field.modulus(), prime.seed);
            Ok(Outcome::Image(vec![vec![1]]))
        };
        Driver::listed(Rng::new(1), &cx).bounded(&Kernel::new(&recording, PARALLEL), 1, MAX_BITS).unwrap();
        seen.into_inner().unwrap()
    });
    assert!(serial.len() > 100 && serial == parallel);
}
