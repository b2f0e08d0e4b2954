//! Hyperexponential functions H, whose logarithmic derivative R = H'/H is rational.
//!
//! Le and Li's canonical forms write R = K + S'/S, so that H = S·exp(∫K). Hermite's reduction, as extended by Bostan,
//! Chen, Chyzak, Li and Xin, then takes from S all that is g' + K·g for a rational g: first its multiple poles, and
//! then the polynomial part. The cost is that of factoring the denominator of R, and of a step for each power in S.

mod terms;

use super::equations::{Equation, parameters_of};
use super::fractions::{
    add_product, as_word, check_characteristic_zero, degree, field_of, integer_power, product, quotient, ring_of,
    the_variable,
};
use crate::control::{Context, Result, fail};
use crate::poly::{POLY_BYTES, Poly, Ring};
use rustc_hash::FxHashMap;

/// The normal forms of a hyperexponential function H, and its integral. Every part is a rational function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hyperexponential {
    /// The K of H = S·exp(∫K), up to a constant factor. It has no simple pole whose residue is an integer.
    pub kernel: Poly,
    /// That S. Its numerator and denominator are coprime to the denominator of K.
    pub shell: Poly,
    /// The K of the form in which integer residues at multiple poles go to the shell too.
    pub least_kernel: Poly,
    /// The S of that form.
    pub full_shell: Poly,
    /// The g of ∫H = g·H + ∫r·H.
    pub integral: Poly,
    /// That r. It is zero just if H has a hyperexponential integral.
    pub remainder: Poly,
}

/// A form R = K + S'/S.
#[derive(Clone)]
struct Form {
    kernel: Poly,
    shell: Poly,
}

/// The rational functions in one variable, and the polynomials among them.
struct Line<'a> {
    field: &'a Ring,
    ring: Ring,
    cx: &'a Context,
}

impl Line<'_> {
    fn derivative(&self, function: &Poly) -> Result<Poly> {
        function.derivative_by(&self.ring.variables()[0], self.cx)
    }

    fn parts(&self, function: &Poly) -> Result<[Poly; 2]> {
        Ok([function.numerator().to_ring(&self.ring, self.cx)?, function.denominator().to_ring(&self.ring, self.cx)?])
    }

    /// The form with integer residues at simple poles in the shell, and that with all of them there.
    fn forms(&self, rate: &Poly) -> Result<[Form; 2]> {
        let cx = self.cx;
        let fractions = rate.partial_fractions(&self.ring.variables()[0], cx)?.fractions;
        let mut forms = [(); 2].map(|()| Form { kernel: rate.clone(), shell: self.field.constant(1) });
        for fraction in fractions.iter().filter(|fraction| fraction.exponent == 1) {
            let factor = fraction.factor.to_ring(self.field, cx)?;
            let numerator = fraction.numerator.to_ring(self.field, cx)?;
            let Some(residue) = as_word(&quotient(&numerator, &self.derivative(&factor)?, cx)?)? else { continue };
            let is_multiple = fractions.iter().any(|other| other.factor == fraction.factor && other.exponent > 1);
            for form in &mut forms[usize::from(is_multiple)..] {
                form.kernel = form.kernel.sub(&quotient(&numerator, &factor, cx)?, cx)?;
                form.shell = product(&form.shell, &integer_power(&factor, residue, cx)?, cx)?;
            }
        }
        Ok(forms)
    }

    /// g' + K·g, which is the derivative of g·exp(∫K) without that factor.
    fn twisted_derivative(&self, function: &Poly, kernel: &Poly) -> Result<Poly> {
        self.derivative(function)?.add(&product(function, kernel, self.cx)?, self.cx)
    }

    /// The polynomial of least degree that is congruent to a function which has no pole at the factor.
    fn modulo(&self, function: &Poly, factor: &Poly) -> Result<Poly> {
        let cx = self.cx;
        let reduced = |poly: &Poly| Ok(poly.div_rem(factor, cx)?.1);
        let [numerator, denominator] = self.parts(function)?;
        let (gcd, cofactor, _) = reduced(&denominator)?.extended_gcd(factor, 0, cx)?;
        quotient(&reduced(&product(&reduced(&numerator)?, &cofactor, cx)?)?, &gcd, cx)?.to_ring(self.field, cx)
    }

    /// A g for which S - g' - K·g has only simple poles. The shell has none in common with the kernel.
    fn integral_of_poles(&self, Form { kernel, shell }: &Form) -> Result<Poly> {
        let cx = self.cx;
        let mut integral = self.field.constant(0);
        let mut rest = shell.clone();
        for (factor, multiplicity) in self.parts(shell)?[1].factor(cx)?.factors {
            let pole = factor.to_ring(self.field, cx)?;
            for order in (1..multiplicity).rev() {
                cx.check()?;
                // The image of c/p^order starts with -order·c·p'/p^(order + 1), which is to cancel the highest pole.
                let power = pole.pow(order, cx)?;
                let highest = product(&rest, &product(&power, &pole, cx)?, cx)?;
                let slope = product(&self.derivative(&pole)?, &self.field.constant(order).neg(), cx)?;
                let part = quotient(&self.modulo(&quotient(&highest, &slope, cx)?, &factor)?, &power, cx)?;
                rest = rest.sub(&self.twisted_derivative(&part, kernel)?, cx)?;
                integral = integral.add(&part, cx)?;
            }
        }
        Ok(integral)
    }

    /// For K = a/b, the polynomial g for which `poly` - b·g' - a·g has no term that leads any such image.
    fn integral_of_polynomial(&self, poly: Poly, [a, b]: &[Poly; 2]) -> Result<Poly> {
        let cx = self.cx;
        // The image of x^n has degree n + rise, unless the leading terms of its two parts cancel, as for one n they
        // can.
        let rise = (degree(a)? as i64 - i64::from(a.is_zero())).max(degree(b)? as i64 - 1);
        let mut top = degree(&poly)? as i64 - rise;
        if !a.is_zero() && degree(a)? + 1 == degree(b)? {
            let cancelling = quotient(&a.leading_coefficient(cx)?.neg(), &b.leading_coefficient(cx)?, cx)?;
            top = top.max(as_word(&cancelling)?.unwrap_or(0));
        }
        cx.afford(2.0 * top.max(0) as f64 * POLY_BYTES as f64)?;
        // Each pair is a polynomial of that degree, and a g of which it is the image.
        let mut images: FxHashMap<u64, [Poly; 2]> = FxHashMap::default();
        let reduce = |mut pair: [Poly; 2], images: &FxHashMap<u64, [Poly; 2]>, degree: u64| {
            let Some(known) = images.get(&degree) else { return Ok(pair) };
            let factor = quotient(&pair[0].coefficient(0, degree, cx)?.neg(), &known[0].leading_coefficient(cx)?, cx)?;
            pair.iter_mut().zip(known).try_for_each(|(sum, known)| add_product(sum, &factor, known, cx))?;
            Ok(pair)
        };
        for exponent in 0..=top {
            let power = self.ring.monomial(&[exponent as u64]);
            let mut image = product(a, &power, cx)?;
            add_product(&mut image, b, &power.derivative(0, cx)?, cx)?;
            let mut pair = [image, power];
            while let Some(leading) = pair[0].degree(0)?.filter(|leading| images.contains_key(leading)) {
                pair = reduce(pair, &images, leading)?;
            }
            images.extend(pair[0].degree(0)?.map(|leading| (leading, pair)));
        }
        let mut degrees = (0..=degree(&poly)?).rev();
        let [_, negative] =
            degrees.try_fold([poly, self.ring.constant(0)], |pair, degree| reduce(pair, &images, degree))?;
        negative.neg().to_ring(self.field, cx)
    }

    /// The g and r of S = g' + K·g + r.
    fn reduce(&self, form: &Form) -> Result<[Poly; 2]> {
        let cx = self.cx;
        let rest = |integral: &Poly| form.shell.sub(&self.twisted_derivative(integral, &form.kernel)?, cx);
        let poles = self.integral_of_poles(form)?;
        let [numerator, denominator] = self.parts(&product(&rest(&poles)?, &form.kernel.denominator(), cx)?)?;
        let (polynomial, _) = numerator.div_rem(&denominator, cx)?;
        let integral = poles.add(&self.integral_of_polynomial(polynomial, &self.parts(&form.kernel)?)?, cx)?;
        let remainder = rest(&integral)?;
        Ok([integral, remainder])
    }
}

pub(crate) fn normal_forms(ring: &Ring, equations: &[Equation], cx: &Context) -> Result<Hyperexponential> {
    check_characteristic_zero(ring)?;
    let variable = the_variable(ring)?;
    let [Equation { left: function, right: None, line }] = equations else {
        fail!(Parse, "line {}: expected one function, such as x*exp(1/x)", equations[equations.len() - 1].line);
    };
    let parameters = parameters_of(equations, ring, &|_| false)?;
    let field = field_of(ring.coefficients(), &[ring.variables(), &parameters].concat())?;
    let rate = terms::logarithmic_derivative(function, *line, &field, variable, cx)?;
    let line = Line { field: &field, ring: ring_of(ring.coefficients(), &parameters, ring.variables())?, cx };
    let [form, full] = line.forms(&rate)?;
    let [integral, remainder] = line.reduce(&form)?.map(|part| quotient(&part, &form.shell, cx));
    Ok(Hyperexponential {
        kernel: form.kernel,
        shell: form.shell,
        least_kernel: full.kernel,
        full_shell: full.shell,
        integral: integral?,
        remainder: remainder?,
    })
}
