//! The Birkhoff–Gustavson normal form of a polynomial Hamiltonian at an equilibrium.
//!
//! In the normal modes, H₂ = Σ λⱼ·xⱼ·yⱼ acts on a monomial xᵃ·yᵇ by the factor λ·(a - b). The monomials for which that is
//! zero stay, and the others are divided by it and go to the generator. Neither part depends on the choice of the modes,
//! so in the given variables both have coefficients in the given field. The cost is that of the brackets in `lie`, over a
//! field with the eigenvalues.

use super::lie::{LieTransform, PhaseSpace, check_degree, freedoms};
use super::modes::{Modes, NormalMode};
use super::series::{Series, combination};
use crate::control::{AUTO, Context, Result, excerpt, fail};
use crate::poly::{Order, POLY_BYTES, Poly, Ring};
use std::collections::{BTreeMap, BTreeSet};

/// The energies of the modes are called this, with the numbers from 1.
const STEM: &str = "E";

/// The result of [`birkhoff`]. The new variables have the names of the old ones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BirkhoffForm {
    /// The Hamiltonian in the new variables. Its bracket with its quadratic part is zero.
    pub normal_form: Poly,
    /// W₃ + W₄ + …. The flow dx/dε = {x, W₃ + ε·W₄ + …} leads from the new variables at 0 to the old ones at 1.
    pub generator: Poly,
    /// Their coefficients may have further algebraic numbers.
    pub modes: Vec<NormalMode>,
    /// The normal form without its resonant terms, in variables `E1`, `E2`, … for the energies of the modes.
    pub secular: Poly,
    /// For the resonant terms, the integer relations between eigenvalues of the modes. Each mode has one of its two.
    pub resonances: Vec<Vec<i64>>,
    transform: LieTransform,
    change: Modes,
}

impl BirkhoffForm {
    /// Each old variable as a polynomial in the new ones; for `inverse`, each new variable in the old ones. Their degree is
    /// one below that of the normal form.
    pub fn transformation(&self, inverse: bool, cx: &Context) -> Result<Vec<Poly>> {
        let image = |variable: &Poly| {
            let orders = self.transform.apply(&variable.clone().into(), inverse, cx)?;
            self.change.restored(&total(&orders, &self.change.ring, cx)?, self.normal_form.ring(), cx)
        };
        self.change.given.iter().map(image).collect()
    }
}

fn total(orders: &[Series], ring: &Ring, cx: &Context) -> Result<Poly> {
    ring.sum(&orders.iter().map(|order| order.mean(ring)).collect::<Vec<_>>(), cx)
}

type Key<'a> = &'a dyn Fn(&[u64]) -> Option<Vec<i32>>;

/// The sums of the terms whose exponents have the same key. Those without a key are left out.
fn grouped(poly: &Poly, key: Key, cx: &Context) -> Result<BTreeMap<Vec<i32>, Poly>> {
    let ring = poly.ring();
    let term_bytes = 2 * POLY_BYTES + size_of::<u64>() * ring.symbols().len();
    let _memory = cx.charge(3.0 * poly.bytes() as f64 + poly.term_count() as f64 * term_bytes as f64)?;
    let mut groups: BTreeMap<_, Vec<Poly>> = BTreeMap::new();
    for (exponents, coefficient) in poly.numerator().terms_in_variables() {
        cx.check()?;
        if let Some(key) = key(&exponents) {
            groups.entry(key).or_default().push(coefficient.mul_by(&ring.monomial(&exponents), AUTO, cx)?);
        }
    }
    let denominator = poly.denominator();
    let sum = |(key, terms): (_, Vec<_>)| Ok((key, ring.sum(&terms, cx)?.div_exact_by(&denominator, AUTO, cx)?));
    groups.into_iter().map(sum).collect()
}

fn homogeneous_parts(poly: &Poly, degree: usize, cx: &Context) -> Result<Vec<Poly>> {
    let key = |exponents: &[u64]| {
        let total = exponents.iter().fold(0, |sum: u64, &exponent| sum.saturating_add(exponent));
        (total <= degree as u64).then(|| vec![total as i32])
    };
    let mut parts = vec![poly.ring().constant(0); degree + 1];
    for (key, part) in grouped(poly, &key, cx)? {
        parts[key[0] as usize] = part;
    }
    Ok(parts)
}

/// The terms xᵃ·yᵇ by a - b. No exponent exceeds the degree of the normal form.
fn harmonics(poly: &Poly, cx: &Context) -> Result<BTreeMap<Vec<i32>, Poly>> {
    let n = poly.ring().vars() / 2;
    grouped(poly, &|exponents| Some((0..n).map(|j| exponents[j] as i32 - exponents[n + j] as i32).collect()), cx)
}

/// A polynomial in the products xⱼ·yⱼ, as one in the energies λⱼ·xⱼ·yⱼ.
fn in_energies(poly: &Poly, eigenvalues: &[Poly], cx: &Context) -> Result<Poly> {
    let ring = poly.ring();
    let n = eigenvalues.len();
    let mut stem = STEM.to_string();
    while (1..=n).any(|j| ring.place_of(&format!("{stem}{j}")).is_some_and(|place| place >= ring.vars())) {
        stem += STEM;
    }
    let names: Vec<String> = (1..=n).map(|j| format!("{stem}{j}")).collect();
    let target = Ring::with_parameters(ring.coefficients().clone(), ring.parameters(), &names, Order::default())?;
    let x =
        |(j, eigenvalue): (usize, &Poly)| target.symbol(j).div_exact_by(&eigenvalue.to_ring(&target, cx)?, AUTO, cx);
    let mut images = eigenvalues.iter().enumerate().map(x).collect::<Result<Vec<_>>>()?;
    images.resize(2 * n, target.constant(1));
    images.extend((n..target.symbols().len()).map(|parameter| target.symbol(parameter)));
    poly.map(&target, &images, cx)
}

/// Takes the modes and the secular part to the given coefficients, if none of them needs the eigenvalues.
fn descend(form: &mut BirkhoffForm, cx: &Context) -> Result<()> {
    let coefficients = form.normal_form.ring().coefficients();
    let known = form.normal_form.ring().names().len();
    let mut polys: Vec<&mut Poly> =
        form.modes.iter_mut().flat_map(|mode| [&mut mode.energy, &mut mode.square]).collect();
    // The secular part is unique, so it is fixed by each conjugation that fixes the energies.
    if polys.iter().all(|poly| poly.flattened().iter().all(|part| part.occurring().iter().all(|&name| name < known))) {
        polys.push(&mut form.secular);
        for poly in polys {
            *poly = poly.to_ring(&poly.ring().over(coefficients)?, cx)?;
        }
    }
    Ok(())
}

/// The normal form of a Hamiltonian at the origin, up to a `degree`. Terms of a higher degree are ignored.
///
/// The variables of its ring are the coordinates and then the momenta. The linearised system must be diagonalisable and
/// regular; centres, saddles, foci and repeated eigenvalues are all allowed. With parameters, the eigenvalues must be
/// rational functions of those over some number field, and the result holds where no denominator vanishes.
///
/// ```
/// use eliminant::{Coefficients, Context, Order, Ring, birkhoff};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["q", "p"], Order::DegRevLex)?;
/// let duffing = birkhoff(&ring.parse("(p^2 + q^2)/2 + q^4/4", &cx)?, 6, &cx)?;
/// assert_eq!(duffing.secular.to_string(), "-17/64*E1^3 + 3/8*E1^2 + E1");
/// # Ok::<(), eliminant::Error>(())
/// ```
pub fn birkhoff(hamiltonian: &Poly, degree: u64, cx: &Context) -> Result<BirkhoffForm> {
    freedoms(hamiltonian.ring())?;
    let degree = check_degree(degree)?;
    if degree < 2 {
        fail!(BadArgument, "the degree of a Birkhoff normal form is at least 2, not {degree}");
    }
    let ring = hamiltonian.ring().over_fractions()?;
    let parts = homogeneous_parts(&hamiltonian.to_ring(&ring, cx)?, degree, cx)?;
    if !parts[1].is_zero() {
        let linear = excerpt(&parts[1].to_string());
        fail!(BadArgument, "the origin is no equilibrium: the Hamiltonian has the linear part {linear}");
    }
    let change = Modes::new(&parts[2], cx)?;
    let field = &change.ring;
    let orders = parts[2..].iter().map(|part| change.diagonalized(part, cx).map(Series::from));
    let orders = orders.collect::<Result<Vec<_>>>()?;

    let solve = |remainder: &Series| {
        let mut kept = Vec::new();
        let mut solution = Vec::new();
        for (harmonic, part) in harmonics(&remainder.mean(field), cx)? {
            match combination(&harmonic, &change.eigenvalues, field, cx)? {
                divisor if divisor.is_zero() => kept.push(part),
                divisor => solution.push(part.div_exact_by(&divisor, AUTO, cx)?),
            }
        }
        Ok([field.sum(&kept, cx)?.into(), field.sum(&solution, cx)?.into()])
    };
    let space = PhaseSpace { ring: field.clone(), variables: ring.variables().to_vec(), chart: None };
    let (transform, normal_form) = LieTransform::normalizing(space, &orders, &solve, cx)?;

    let normal_form = total(&normal_form, field, cx)?.add(&parts[0].to_ring(field, cx)?, cx)?;
    let mut resonant = harmonics(&normal_form, cx)?;
    let secular = resonant.remove(&vec![0; change.eigenvalues.len()]).unwrap_or_else(|| field.constant(0));
    let oriented = |harmonic: &Vec<i32>| {
        let sign = harmonic.iter().find(|&&k| k != 0).map_or(1, |k| k.signum());
        harmonic.iter().map(|&k| i64::from(sign * k)).collect()
    };
    let mut form = BirkhoffForm {
        normal_form: change.restored(&normal_form, &ring, cx)?,
        generator: change.restored(&total(&transform.generator, field, cx)?, &ring, cx)?,
        modes: change.describe(cx)?,
        secular: in_energies(&secular, &change.eigenvalues, cx)?,
        resonances: resonant.keys().map(oriented).collect::<BTreeSet<_>>().into_iter().collect(),
        transform,
        change,
    };
    descend(&mut form, cx)?;
    Ok(form)
}
