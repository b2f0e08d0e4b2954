//! Greatest common divisors of sparse polynomials: the reductions that make the problem small, and a chooser.
//!
//! Images in one variable bound the gcd's degrees from above. A candidate that reaches the bound and divides both
//! operands is therefore the gcd, so every result is proved.

mod degrees;
mod images;
mod interpolation;
mod listed;
mod modular;
mod remainders;
#[cfg(test)]
mod tests;

use super::images::{ImageField, with_field};
use super::small::common_term;
use super::{Base, Sparse};
use crate::arith::number_theory::gcd_words;
use crate::control::{Context, Result, algorithms};
use crate::sort;

algorithms! {
    /// How the gcd is interpolated; or the remainder sequence, which needs no points.
    Method for "gcds" { Dense = "dense", Zippel = "zippel", BenOrTiwari = "ben-or-tiwari", Remainders = "remainders" }
}

/// Attempts with other primes, points or extensions before the remainder sequence takes over.
const ATTEMPTS: u32 = 12;
/// The field of the images has so many elements for each unit of degree, which makes an unlucky point rare.
const ELEMENTS_A_DEGREE: f64 = 64.0;
/// Added to the degree for that purpose, so that low degrees too get a field with points to choose from.
const SPARE_DEGREE: f64 = 4.0;
/// The copies of the operands that the reductions may hold at once.
const COPIES: f64 = 4.0;
/// What an exact division takes at least, for each term of the dividend.
const DIVISION_NANOS_A_TERM: f64 = 30.0;

impl<D: Base> Sparse<D> {
    /// The gcd g, with a positive leading coefficient over Z and monic over a field, and the quotients by it.
    pub(crate) fn gcd_cofactors(&self, other: &Self, cx: &Context) -> Result<[Self; 3]> {
        self.gcd_by(other, None, cx)
    }

    pub(crate) fn gcd(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.gcd_cofactors(other, cx).map(|[gcd, ..]| gcd)
    }

    pub(crate) fn gcd_by(&self, other: &Self, forced: Option<Method>, cx: &Context) -> Result<[Self; 3]> {
        let (a, b, d) = (self, other, &self.domain);
        cx.check()?;
        if d.has_zero_divisors() && !a.is_regular_term() && !b.is_regular_term() {
            // Over Z/n a gcd is one modulo each prime of n at once, for as long as all leading coefficients are units.
            [a, b].iter().flat_map(|poly| poly.coeffs.first()).try_for_each(|leading| d.check_regular(leading))?;
            if !a.is_zero() && !b.is_zero() {
                let gcd = remainders::gcd(a, b, cx)?.normalized();
                return Ok([gcd.clone(), a.div_exact(&gcd, cx)?, b.div_exact(&gcd, cx)?]);
            }
        }
        let [gcd, a_part, b_part] = match (a.is_zero(), b.is_zero()) {
            (true, true) => return Ok([a.clone(), a.clone(), a.clone()]),
            (true, false) => [b.clone(), a.clone(), a.one_like()],
            (false, true) => [a.clone(), a.one_like(), b.clone()],
            _ if a == b => [a.clone(), a.one_like(), a.one_like()],
            _ => {
                let _memory = cx.charge(COPIES * (a.bytes() + b.bytes()) as f64)?;
                let ([a_low, _], [b_low, _]) = (a.extremes(), b.extremes());
                let low: Vec<u64> = a_low.iter().zip(&b_low).map(|(a, b)| *a.min(b)).collect();
                let contents = if d.is_field() { [d.one(), d.one()] } else { [a.scalar_content(), b.scalar_content()] };
                let content = d.content(contents.iter());
                let stripped = |poly: &Self, low, content| poly.clone().shift_down(low).unscale(content);
                let found = match a.len().min(b.len()) {
                    1 => None,
                    _ if forced.is_none() && common_term(a, b).is_some() => None,
                    _ => primitive_gcd(
                        &stripped(a, &a_low, &contents[0]),
                        &stripped(b, &b_low, &contents[1]),
                        forced,
                        cx,
                    )?,
                };
                let restored = |part: Self, own: &[u64], scalar| {
                    let shift: Vec<u64> = own.iter().zip(&low).map(|(own, low)| own - low).collect();
                    part.scale(&d.divide(scalar, &content).unwrap_or_default()).shift_up(&shift)
                };
                match found {
                    Some([gcd, a, b]) => [
                        gcd.scale(&content).shift_up(&low)?,
                        restored(a, &a_low, &contents[0])?,
                        restored(b, &b_low, &contents[1])?,
                    ],
                    None => [
                        Sparse::term(d, &low, content.clone()),
                        stripped(a, &low, &content),
                        stripped(b, &low, &content),
                    ],
                }
            }
        };
        let unit = d.unit(&gcd.coeffs[0]);
        Ok([gcd.unscale(&unit), a_part.scale(&unit), b_part.scale(&unit)])
    }

    /// The gcd of two non-zero polynomials and the quotients by it; nothing if it is 1.
    pub(crate) fn common_factor(&self, other: &Self, cx: &Context) -> Result<Option<[Self; 3]>> {
        let d = &self.domain;
        if let Some(occurring) = listed::few_variables([self, other]) {
            let found = self.narrowed(&occurring, cx)?.common_factor(&other.narrowed(&occurring, cx)?, cx)?;
            let Some([gcd, a, b]) = found.map(|parts| parts.map(|part| part.widened(&occurring, self.vars(), cx)))
            else {
                return Ok(None);
            };
            return Ok(Some([gcd?, a?, b?]));
        }
        let is_plainly_one = common_term(self, other) == Some(false)
            && (d.is_field() || d.bits(&d.content(self.coeffs.iter().chain(&other.coeffs))) == 1);
        Ok(if is_plainly_one { None } else { Some(self.gcd_cofactors(other, cx)?).filter(|[gcd, ..]| !gcd.is_one()) })
    }

    fn is_regular_term(&self) -> bool {
        self.len() == 1 && self.domain.check_regular(&self.coeffs[0]).is_ok()
    }

    /// The gcd of at least one polynomial. The shortest go first, and the others are then often just divided.
    pub(crate) fn gcd_of(mut polys: Vec<Self>, cx: &Context) -> Result<Self> {
        sort::by_key(&mut polys, Self::len);
        let mut gcd = polys[0].zero_like();
        if gcd.domain.has_zero_divisors()
            && let Some(term) = polys.iter().find(|poly| poly.is_regular_term())
        {
            gcd = term.clone().normalized();
        }
        for (i, poly) in polys.iter().enumerate() {
            if gcd.is_one() {
                break;
            }
            if i < 2 || gcd.len() <= 1 || poly.divide(&gcd, cx)?.is_none() {
                gcd = gcd.gcd(poly, cx)?;
            }
        }
        Ok(gcd)
    }

    /// The gcd of the coefficients of the powers of `var`, for a non-zero polynomial.
    pub(crate) fn content_in(&self, var: usize, cx: &Context) -> Result<Self> {
        Self::gcd_of(self.coefficients(var).into_iter().map(|(_, c)| c).collect(), cx)
    }

    /// The coefficients as a polynomial in the variables that `outer` accepts.
    fn coefficients_in(&self, outer: impl Fn(usize) -> bool) -> Vec<Self> {
        let (mut order, inner): (Vec<usize>, Vec<usize>) = (0..self.vars()).partition(|&var| outer(var));
        let count = order.len();
        order.extend(inner);
        self.select(&order).split_leading(count).into_iter().map(|(_, part)| part.spread(&order, self.vars())).collect()
    }
}

fn with_cofactors<D: Base>(
    gcd: Sparse<D>,
    a: &Sparse<D>,
    b: &Sparse<D>,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    if gcd.is_constant() {
        return Ok(None);
    }
    let nanos = DIVISION_NANOS_A_TERM * (a.len() + b.len()) as f64;
    let (a, b) = cx.join(nanos, || a.div_exact(&gcd, cx), || b.div_exact(&gcd, cx))?;
    Ok(Some([gcd, a, b]))
}

/// A gcd and its cofactors, for operands without a scalar or monomial factor; `None` if they are coprime.
fn primitive_gcd<D: Base>(
    a: &Sparse<D>,
    b: &Sparse<D>,
    forced: Option<Method>,
    cx: &Context,
) -> Result<Option<[Sparse<D>; 3]>> {
    let degrees = [a.degrees(), b.degrees()];
    let (vars, occurs) = (a.vars(), |var: usize| degrees.each_ref().map(|degrees| degrees[var] > 0));
    if !(0..vars).any(|var| occurs(var) == [true; 2]) {
        return Ok(None);
    }
    if (a.layout.is_listed() || b.layout.is_listed())
        && forced.is_none()
        && !a.domain.has_zero_divisors()
        && let Some(gcd) = listed::gcd(a, b, &degrees, cx)?
    {
        return with_cofactors(gcd, a, b, cx);
    }
    if (0..vars).any(|var| occurs(var)[0] != occurs(var)[1]) {
        let parts = [a, b].map(|poly| poly.coefficients_in(|var| occurs(var)[0] != occurs(var)[1]));
        return with_cofactors(Sparse::gcd_of(parts.concat(), cx)?, a, b, cx);
    }
    // Absent variables are dropped, and x^s becomes x where all its exponents are multiples of s.
    let stride = |var| {
        a.exponents_of(var).chain(b.exponents_of(var)).try_fold(0, |s, e| Some(gcd_words(s, e)).filter(|&s| s != 1))
    };
    let used: Vec<(usize, u64)> =
        (0..vars).filter(|&var| occurs(var)[0]).map(|var| (var, stride(var).unwrap_or(1))).collect();
    if used.len() < vars || used.iter().any(|&(_, stride)| stride > 1) {
        let [a, b] = [a, b].map(|poly| {
            poly.map_monomials(used.len(), |old, new| {
                new.iter_mut().zip(&used).for_each(|(e, &(v, s))| *e = old[v] / s)
            })
        });
        let inflate = |poly: Sparse<D>| {
            poly.map_monomials(vars, |old, new| old.iter().zip(&used).for_each(|(e, &(v, s))| new[v] = e * s))
        };
        return Ok(primitive_gcd(&a, &b, forced, cx)?.map(|parts| parts.map(inflate)));
    }

    let mut rng = cx.rng();
    let highest = degrees.concat().into_iter().max().unwrap_or(0);
    let field_size = ELEMENTS_A_DEGREE * (highest as f64 + SPARE_DEGREE);
    for attempt in (0..ATTEMPTS).take_while(|_| forced != Some(Method::Remainders)) {
        if vars == 1 && !a.domain.grows() {
            return modular::univariate(a, b, cx).and_then(|gcd| with_cofactors(gcd, a, b, cx));
        }
        let field = ImageField::choose(&a.domain, field_size, attempt, &mut rng, cx)?;
        let Some(bounds) = with_field!(&field, map => degrees::bounds(map, [a, b], &degrees, &mut rng, cx)?) else {
            continue;
        };
        if bounds.iter().all(|&bound| bound == 0) {
            return Ok(None);
        }
        if bounds == degrees[1]
            && let Some(quotient) = a.divide(b, cx)?
        {
            return Ok(Some([b.clone(), quotient, a.one_like()]));
        }
        if bounds == degrees[0]
            && let Some(quotient) = b.divide(a, cx)?
        {
            return Ok(Some([a.clone(), a.one_like(), quotient]));
        }
        if bounds.contains(&0) {
            let parts = [a, b].map(|poly| poly.coefficients_in(|var| bounds[var] == 0));
            return with_cofactors(Sparse::gcd_of(parts.concat(), cx)?, a, b, cx);
        }
        if vars == 1 {
            match modular::univariate_by_primes([a, b], bounds[0], attempt, cx)? {
                Some(parts) => return Ok(Some(parts)),
                None => continue,
            }
        }
        let main = degrees::main_variable([a, b], &degrees, &bounds);
        let (a_content, b_content) = (a.content_in(main, cx)?, b.content_in(main, cx)?);
        if !a_content.is_constant() || !b_content.is_constant() {
            let [gcd, a, b] = a.div_exact(&a_content, cx)?.gcd_by(&b.div_exact(&b_content, cx)?, forced, cx)?;
            let [content, a_rest, b_rest] = a_content.gcd_cofactors(&b_content, cx)?;
            return Ok(Some([gcd.mul(&content, cx)?, a.mul(&a_rest, cx)?, b.mul(&b_rest, cx)?]));
        }
        if let Some(parts) = modular::Task::new([a, b], main, &bounds, forced, cx)?.run(&field, attempt, &mut rng)? {
            return Ok(Some(parts));
        }
    }
    with_cofactors(remainders::gcd(a, b, cx)?, a, b, cx)
}
