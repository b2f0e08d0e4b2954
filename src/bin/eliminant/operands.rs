//! The polynomials and matrices of the input: read from text or taken from a saved result, and freed of denominators.

use crate::arguments::{Input, names};
use crate::conduct::Fractions;
use crate::session::Session;
use crate::source::Source;
use eliminant::{Coefficients, Conditional, Error, ErrorKind, Ideal, Matrix, Poly, Reader, Result, Ring};

/// A text that was refused may hold variables in denominators. If that was not the cause, the refusal stands.
fn with_fractions<T>(refusal: Error, read: impl FnOnce() -> Result<Conditional<T>>) -> Result<Conditional<T>> {
    if refusal.kind() != ErrorKind::Undefined {
        return Err(refusal);
    }
    match read() {
        Ok(found) if !found.conditions.is_empty() => Ok(found),
        Err(error) if refusal.message().contains("by the variable") && error.kind() != ErrorKind::Unsupported => {
            Err(error)
        }
        _ => Err(refusal),
    }
}

impl Session {
    /// The ring of a saved value, as far as the options leave it.
    fn adapted(&self, ring: &Ring) -> Result<Ring> {
        let listed = |list: &Option<String>| list.as_deref().map(|list| names(list, &self.context)).transpose();
        let given = listed(&self.options.vars)?;
        let mut parameters = listed(&self.options.params)?.unwrap_or_default();
        let stays = |name: &&String| !parameters.contains(name) && !given.iter().flatten().any(|given| given == *name);
        let [variables, kept] =
            [ring.variables(), ring.parameters()].map(|names| Vec::from_iter(names.iter().filter(stays).cloned()));
        parameters.extend(kept);
        let coefficients = match self.coefficients.as_ref().unwrap_or(ring.coefficients()) {
            Coefficients::Integers if !parameters.is_empty() => Coefficients::Rationals,
            other => other.clone(),
        };
        let order = self.options.order().unwrap_or_else(|| ring.order().clone());
        Ring::with_parameters(coefficients, &parameters, &given.unwrap_or(variables), order)
    }

    pub fn polys(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        self.polys_by(&self.reader(), input)
    }

    /// With a reader that differs from that of the options.
    pub fn polys_by(&self, reader: &Reader, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        let cx = &self.context;
        if let Source::Saved(saved) = &*self.source(input)?
            && let Some((ring, polys)) = saved.polys()
        {
            let ring = self.adapted(&ring)?;
            return Ok((ring.clone(), polys.iter().map(|poly| poly.to_ring(&ring, cx)).collect::<Result<_>>()?));
        }
        let text = self.algebraic_text(input)?;
        let refusal = match reader.polys(&text, cx) {
            Err(refusal) => refusal,
            found => return found,
        };
        let Conditional { ring, values, conditions, .. } = with_fractions(refusal, || reader.fractions(&text, cx))?;
        if self.conduct.fractions == Fractions::Refused {
            return crate::failure::refuse(format!(
                "{} takes polynomials, and no variables in denominators",
                self.command
            ));
        }
        self.assume(&conditions);
        if self.conduct.fractions == Fractions::Values {
            return Ok((ring.fraction_field()?, values));
        }
        let numerators = values.iter().map(|value| value.numerator().to_ring(&ring, cx)).collect::<Result<Vec<_>>>()?;
        if self.conduct.fractions == Fractions::Numerators {
            crate::session::tell("each fraction stands for its numerator");
            return Ok((ring, numerators));
        }
        if self.options.is_over_integers() {
            return crate::failure::refuse("variables in denominators need a field, so they do not go with --over Z");
        }
        let product = conditions.iter().try_fold(ring.constant(1), |product, condition| product.mul(condition, cx))?;
        let basis = self.noted(Ideal::new(&ring, &numerators)?.saturation(&Ideal::new(&ring, &[product])?, cx)?);
        Ok((basis.ring().clone(), basis.groebner().to_vec()))
    }

    /// The same ring, but over Q where the options leave the choice between Z and Q open.
    pub fn over_field(&self, ring: Ring) -> Result<Ring> {
        if *ring.coefficients() != Coefficients::Integers || self.options.over.is_some() {
            return Ok(ring);
        }
        Ring::new(Coefficients::Rationals, ring.variables(), ring.order().clone())
    }

    /// As [`polys`](Self::polys), in the ring of [`over_field`](Self::over_field).
    pub fn polys_over_field(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        let (given, polys) = self.polys(input)?;
        let ring = self.over_field(given.clone())?;
        if ring == given {
            return Ok((ring, polys));
        }
        let polys = polys.iter().map(|poly| poly.to_ring(&ring, &self.context)).collect::<Result<_>>()?;
        Ok((ring, polys))
    }

    /// The ring that polynomials would have, and the rational functions of the input in its field of fractions.
    pub fn fractions(&self, input: &Input) -> Result<(Ring, Vec<Poly>)> {
        let read = self.reader().fractions(&self.algebraic_text(input)?, &self.context)?;
        self.assume(&read.conditions);
        Ok((read.ring, read.values))
    }

    /// A matrix with variables in denominators is one over the field of fractions.
    pub fn matrices(&self, input: &Input) -> Result<Vec<Matrix>> {
        let cx = &self.context;
        if let Source::Saved(saved) = &*self.source(input)?
            && let matrices @ [_, ..] = &saved.matrices()[..]
        {
            return matrices.iter().map(|matrix| matrix.to_ring(&self.adapted(matrix.ring())?, cx)).collect();
        }
        let text = self.algebraic_text(input)?;
        self.reader().matrices(&text, cx).or_else(|refusal| {
            let read = with_fractions(refusal, || self.reader().fraction_matrices(&text, cx))?;
            self.assume(&read.conditions);
            Ok(read.values)
        })
    }
}
