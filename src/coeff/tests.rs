use super::*;
use crate::arith::crt::Crt;
use crate::arith::*;
use crate::control::{Context, Rng};
use num_bigint::BigInt;

pub(crate) fn random_int(rng: &mut Rng, bits: usize) -> Int {
    let limbs: Vec<u64> =
        (0..bits.div_ceil(64)).map(|_| if rng.below(8) == 0 { u64::MAX } else { rng.word() }).collect();
    let value = &Int::from_limbs(false, &limbs) >> (64 * limbs.len() - bits);
    if rng.below(2) == 0 { -&value } else { value }
}

const PRIMES: [u64; 11] = [
    2,
    3,
    11,
    257,
    32003,
    998244353,
    2147483647,
    1125899906842597,
    2251799696244737,
    4179340454199820289,
    9223372036854775783,
];

/// Every prime at every level that this processor has.
fn fields() -> impl Iterator<Item = Fp> {
    let levels = [Level::Portable, Level::Doubles, Level::Ifma].into_iter().filter(|&level| level <= Level::best());
    let moduli = || PRIMES.into_iter().chain([primes::cached()[0].modulus()]);
    levels.flat_map(move |level| moduli().map(move |p| Fp::with_level(p, level)))
}

fn residues(f: &Fp, rng: &mut Rng, len: usize) -> Vec<u64> {
    let extreme = rng.below(4) == 0;
    (0..len).map(|_| if extreme { f.modulus() - 1 } else { f.random(rng) }).collect()
}

fn times(f: &Fp, a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(f.modulus())) as u64
}

#[test]
fn integers_agree_with_num_bigint_at_word_boundaries() {
    let mut rng = Rng::new(1);
    let sizes = [0, 1, 31, 61, 62, 63, 64, 65, 126, 127, 128, 129, 700];
    for (&m, &n) in sizes.iter().flat_map(|m| sizes.iter().cycle().take(130).map(move |n| (m, n))) {
        let (a, b) = (random_int(&mut rng, m), random_int(&mut rng, n));
        let (x, y) = (BigInt::from(&a), BigInt::from(&b));
        assert_eq!([&a + &b, &a - &b, &a * &b], [&x + &y, &x - &y, &x * &y].each_ref().map(Int::from));
        assert_eq!((a.cmp(&b), a.to_string(), a.bits() as u64), (x.cmp(&y), x.to_string(), x.bits()));
        assert_eq!(Int::from_decimal(a.abs().to_string().as_bytes()), a.abs());
        if !b.is_zero() {
            let (q, r) = a.div_rem(&b);
            assert!(&(&q * &b) + &r == a && !r.is_negative() && r < b.abs());
            assert_eq!((&a * &b).div_exact(&b), a);
            let g = a.gcd(&b);
            assert!(a.div_exact(&g).gcd(&b.div_exact(&g)).is_one());
        }
    }
}

#[test]
fn primality_matches_trial_division_and_rejects_strong_pseudoprimes() {
    for n in 0..20000u64 {
        assert_eq!(primes::is_prime(n), n >= 2 && (2..n).take_while(|d| d * d <= n).all(|d| n % d != 0), "{n}");
    }
    assert!([3215031751, 341550071728321, 3825123056546413051].iter().all(|&n| !primes::is_prime(n)));
    assert!(PRIMES.iter().all(|&p| primes::is_prime(p)));
    assert!(primes::cached().iter().all(|f| (f.modulus() as f64).log2() > primes::IMAGE_BITS));
    assert!(primes::cached()[..4].iter().all(|f| (1 << 50) - f.modulus() < 1 << 38));
}

#[test]
fn slice_kernels_match_scalar_arithmetic_at_every_level() {
    let mut rng = Rng::new(2);
    for (f, (rows, width)) in
        fields().flat_map(|f| [(1, 1), (3, 7), (5, 8), (37, 29), (2100, 16)].map(|size| (f, size)))
    {
        let len = rows * width;
        let [a, b, c] = [len, len, width].map(|len| residues(&f, &mut rng, len));
        let dot = |lane: usize, step| (lane..len).step_by(step).fold(0, |sum, i| f.plus(sum, times(&f, a[i], b[i])));
        let check = |operation: &dyn Fn(&mut [u64]), expected: &dyn Fn(usize) -> u64| {
            let mut values = a.clone();
            operation(&mut values);
            assert_eq!(values, (0..len).map(expected).collect::<Vec<_>>(), "{f:?}");
        };
        check(&|v| f.scale(v, &c[0]), &|i| times(&f, a[i], c[0]));
        check(&|v| f.mul_each(v, &b), &|i| times(&f, a[i], b[i]));
        check(&|v| f.mul_lanes(v, &c), &|i| times(&f, a[i], c[i % width]));
        check(&|v| f.sub_scaled(v, &b, &c[0]), &|i| f.minus(a[i], times(&f, b[i], c[0])));
        check(&|v| f.sub_mul_lanes(v, &b, &c), &|i| f.minus(a[i], times(&f, b[i], c[i % width])));
        let linear = |i: usize| f.plus(times(&f, b[i], c[0]), if i == 0 { 0 } else { times(&f, b[i - 1], a[0]) });
        check(&|v| f.sub_linear(v, &b, [&c[0], &a[0]]), &|i| f.minus(a[i], linear(i)));
        check(&|v| f.invert_all(v), &|i| if a[i] == 0 { 0 } else { f.power(a[i], f.modulus() - 2) });
        check(&|v| f.sub_dot_lanes(&mut v[..width], &a, &b), &|i| {
            f.minus(a[i], if i < width { dot(i, width) } else { 0 })
        });
        assert_eq!(f.dot(&a, &b), dot(0, 1));

        let (mut values, mut sums) = (a.clone(), vec![0; 70]);
        f.power_sums(&mut values, &b, &mut sums);
        assert_eq!((sums[1], values[len - 1]), (dot(0, 1), times(&f, a[len - 1], f.power(b[len - 1], 70))));
        assert_eq!(sums[69], (0..len).fold(0, |sum, i| f.plus(sum, times(&f, a[i], f.power(b[i], 69)))));

        let mut products = vec![0; width];
        vector::panels::Panels::new(&a, rows).multiply(&f, &b[..rows], &mut products);
        assert_eq!(products, a.chunks(rows).map(|row| f.dot(row, &b)).collect::<Vec<_>>());

        let (mut fast, mut slow) = (vec![1; width * width], vec![1; width * width]);
        f.mat_mul(&mut fast, &a, &b, Block::whole(width, rows, width));
        field::mat_mul_serially(&f, &mut slow, &a, &b, Block::whole(width, rows, width));
        assert_eq!(fast, slow);
    }
}

#[test]
fn a_run_is_so_many_euclidean_steps_at_every_level() {
    let mut rng = Rng::new(9);
    for (f, (width, degree, limit)) in
        fields().flat_map(|f| [(1, 1, 1), (1, 43, 43), (1, 70, 9), (8, 9, 9), (24, 30, 17)].map(|size| (f, size)))
    {
        let mut pair =
            [degree + 2, degree + 1].map(|rows| (0..rows * width).map(|_| f.random_unit(&mut rng)).collect::<Vec<_>>());
        let (given, mut regular) = (pair.clone(), vec![true; width]);
        let Some(run) = f.normal_steps(&mut pair, &mut regular, limit) else { continue };
        assert!(f.modulus() < 1 << 29 || run.steps == limit && !regular.contains(&false));
        for (i, &regular) in regular.iter().enumerate() {
            let lane = |rows: &Vec<u64>| rows.iter().skip(i).step_by(width).copied().collect::<Vec<_>>();
            let ([mut a, mut b], mut leads) = (given.each_ref().map(lane), Vec::new());
            for _ in 0..run.steps {
                leads.push(b[b.len() - 1]);
                for shift in [1, 0] {
                    let q = times(&f, a.pop().unwrap(), f.power(b[b.len() - 1], f.modulus() - 2));
                    a[shift..].iter_mut().zip(&b).for_each(|(x, &y)| *x = f.minus(*x, times(&f, q, y)));
                }
                (a, b) = (b, a);
            }
            assert_eq!(regular, !leads.contains(&0), "{f:?}");
            let inner = leads[..run.steps - 1].iter().skip(1).fold(1, |product, &c| times(&f, product, c));
            assert!(!regular || (pair.each_ref().map(lane), run.inner[i]) == ([a, b], inner), "{f:?} {width}");
        }
    }
}

#[test]
fn products_modulo_p_match_the_definition_at_every_level() {
    let (mut rng, cx) = (Rng::new(3), Context::new());
    for f in fields() {
        for limit in [3, 40, 200, 700, 700, 1500] {
            let operands = [0; 3].map(|_| rng.below(limit) as usize).map(|len| residues(&f, &mut rng, len));
            let operands: Vec<&[u64]> = operands.iter().map(Vec::as_slice).collect();
            let sums: [&[(usize, usize)]; 2] = [&[(0, 1), (2, 1)], &[(2, 2)]];
            assert_eq!(f.convolve(&operands, &sums, &cx), by_definition(&f, &operands, &sums, &cx), "{f:?}");
        }
    }
}

#[test]
fn interpolation_at_roots_inverts_evaluation_at_every_level() {
    let (mut rng, cx) = (Rng::new(8), Context::new());
    let shapes = [(1, 1, 1), (2, 7, 3), (19, 33, 1), (1, 64, 70), (2, 131, 9), (1, 1101, 1)];
    for (f, (outer, count, inner)) in fields().flat_map(|f| shapes.map(|shape| (f, shape))) {
        let Some(points) = f.transform_points(count) else { continue };
        let (coeffs, scale) = (residues(&f, &mut rng, outer * count * inner), f.random_unit(&mut rng));
        let value = |i: usize| {
            let (first, x) = (i - i / inner % count * inner, times(&f, points[i / inner % count], scale));
            (0..count).rev().fold(0, |value, k| f.plus(times(&f, value, x), coeffs[first + k * inner]))
        };
        let mut values: Vec<u64> = (0..coeffs.len()).map(value).collect();
        f.interpolate_at_roots(&mut values, [count, inner], &scale, &cx).unwrap();
        assert_eq!(values, coeffs, "{f:?} {count}");
    }
}

#[test]
fn long_threaded_products_commute_with_evaluation() {
    let (mut rng, mut cx) = (Rng::new(4), Context::new());
    cx.set_threads(3);
    for f in fields() {
        let lengths = [40000 + rng.below(50000), 1 + rng.below(if f.modulus() % 3 == 1 { 50000 } else { 1500 })];
        let [a, b] = lengths.map(|len| residues(&f, &mut rng, len as usize));
        let x = f.random(&mut rng);
        let value = |poly: &[u64]| poly.iter().rev().fold(0, |value, &c| f.plus(times(&f, value, x), c));
        assert_eq!(value(&f.product(&a, &b, &cx).unwrap()), times(&f, value(&a), value(&b)), "{f:?}");
    }
}

#[test]
fn integer_products_match_the_definition() {
    let (mut rng, cx) = (Rng::new(5), Context::new());
    for (len, bits) in [(300, 1), (200, 20), (150, 48), (150, 63), (120, 200), (130, 780), (90, 900), (60, 9000)] {
        let [a, b] = [len, len + 7].map(|len| (0..len).map(|_| random_int(&mut rng, bits)).collect::<Vec<_>>());
        let expected = by_definition(&Integers, &[&a, &b], &[&[(0, 1)]], &cx).unwrap();
        assert_eq!(Integers.product(&a, &b, &cx).unwrap(), expected[0]);
    }
}

#[test]
fn remaindering_inverts_reduction() {
    let (mut rng, cx) = (Rng::new(6), Context::new());
    for bits in [1, 48, 49, 500, 2100, 20000] {
        let values: Vec<Int> = (0..20).map(|_| random_int(&mut rng, bits)).collect();
        let fields = primes::enough_for(bits as f64 + 1.0, |_| true, &cx).unwrap();
        let images: Vec<Vec<u64>> = fields.iter().map(|f| Reducer::new(&values).residues(f)).collect();
        assert_eq!(images[0], Integers::reduce(&values, &fields[0]));
        assert_eq!(Crt::new(&fields, &cx).unwrap().combine(20, |i, j| images[i][j], &cx).unwrap(), values);
    }
}

#[test]
fn rational_reconstruction_finds_the_fraction() {
    let (mut rng, cx) = (Rng::new(7), Context::new());
    for bits in [3, 30, 100, 3000] {
        let modulus = Int::from(1000003u64).pow(bits as u64 / 9 + 1);
        let (n, d) = (random_int(&mut rng, bits), &random_int(&mut rng, bits).abs() + &Int::ONE);
        let residue = (&n * &d.inverse_mod(&modulus).unwrap()).modulo(&modulus);
        let g = n.gcd(&d);
        assert_eq!(residue.reconstruct_rational(&modulus, &cx).unwrap(), Some((n.div_exact(&g), d.div_exact(&g))));
    }
    assert_eq!(Int::from(3u64).reconstruct_rational(&7u64.into(), &cx).unwrap(), None);
}

fn by_definition<D: Domain>(
    d: &D,
    operands: &[&[D::Elem]],
    sums: convolution::Sums,
    cx: &Context,
) -> crate::Result<Vec<Vec<D::Elem>>> {
    convolution::classical(|a| d.bits(a), |sum, a, b| d.add_mul(sum, a, b), |sum| d.take(sum), operands, sums, cx)
}
