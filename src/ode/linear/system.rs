//! Finds the operator of each variable from the derivatives and the arguments in linear equations, and writes each
//! equation as a row in one of them.

use super::bounds::logarithm;
use super::forms::{Form, LinearEquations, Occurrence};
use super::operator::{Operator, Row, Shift};
use crate::control::{Context, Result, excerpt, fail};
use crate::ode::equations::{Notation, on_line};
use crate::ode::fractions::{as_word, product, quotient, zeros};
use crate::poly::{POLY_BYTES, Poly};

/// The equations in one operator. A last unknown, which is constant, carries their terms without an unknown.
pub(super) struct System {
    pub operator: Operator,
    pub rows: Vec<Row>,
}

/// The power of a shift that is another, if there is one.
fn power_between(base: &Shift, other: &Shift, cx: &Context) -> Result<Option<i64>> {
    if base.is_translation() {
        return if other.is_translation() { as_word(&quotient(&other.step, &base.step, cx)?) } else { Ok(None) };
    }
    let Some(times) = logarithm(&base.scale, &other.scale, cx)? else { return Ok(None) };
    Ok((base.image(&base.step.ring().constant(0), times, cx)? == other.step).then_some(times))
}

impl LinearEquations {
    /// The variable whose operator acts on an occurrence, if one does.
    fn acting_variable(&self, occurrence: &Occurrence) -> Result<Option<usize>> {
        let name = excerpt(&self.unknowns[occurrence.unknown]);
        let mut acting: Vec<usize> =
            (0..self.variables.len()).filter(|&var| occurrence.arguments[var] != self.field.symbol(var)).collect();
        if occurrence.order > 0 {
            acting.push(match &occurrence.notation {
                Notation::Diff(by) => match self.variables.iter().position(|variable| variable == by) {
                    Some(var) => var,
                    None => fail!(
                        Parse,
                        "{name} is differentiated by {}, which is not an independent variable",
                        excerpt(by)
                    ),
                },
                _ => 0,
            });
        }
        if acting.len() > 1 {
            fail!(Unsupported, "{name} can be differentiated or shifted in one variable at a time, and not both");
        }
        Ok(acting.pop())
    }

    /// The variable of an equation; the first, if it is algebraic.
    fn variable_of(&self, form: &Form) -> Result<usize> {
        let mut found = None;
        for (occurrence, _) in &form.terms {
            if let Some(var) = self.acting_variable(occurrence)?
                && *found.get_or_insert(var) != var
            {
                fail!(Unsupported, "an equation can differentiate or shift in only one variable");
            }
        }
        Ok(found.unwrap_or(0))
    }

    /// The substitution that an argument is for its variable.
    fn shift_of(&self, occurrence: &Occurrence, var: usize, cx: &Context) -> Result<Shift> {
        let argument = &occurrence.arguments[var];
        let variable = &self.variables[var];
        let scale = argument.derivative_by(variable, cx)?;
        let step = argument.sub(&product(&scale, &self.field.symbol(var), cx)?, cx)?;
        let occurring = |value: &Poly| value.flattened().map(|part| part.occurring()).concat();
        let is_constant = |value: &Poly| occurring(value).iter().all(|&symbol| symbol >= self.variables.len());
        if scale.is_zero() || !is_constant(&scale) || !is_constant(&step) {
            let name = excerpt(&self.unknowns[occurrence.unknown]);
            fail!(Parse, "the argument of {name} must be q*{variable} + r, for constants q and r");
        }
        if scale == self.field.constant(-1)
            || occurring(&scale).iter().any(|&symbol| symbol >= self.field.symbols().len())
        {
            fail!(Unsupported, "the q of q*{variable} + r cannot be -1, nor hold an algebraic number");
        }
        Ok(Shift { scale, step })
    }

    /// The shift of which all those in these equations are powers. Nothing, if they are differential.
    fn common_shift(&self, forms: &[&(Form, usize)], var: usize, cx: &Context) -> Result<Option<Shift>> {
        let mut shifts: Vec<Shift> = Vec::new();
        let mut has_derivative = false;
        let mut last_line = 0;
        for (form, line) in forms {
            for (occurrence, _) in &form.terms {
                cx.check()?;
                has_derivative |= occurrence.order > 0;
                if occurrence.arguments[var] != self.field.symbol(var) {
                    let shift = on_line(*line, self.shift_of(occurrence, var, cx))?;
                    shifts.extend((!shifts.contains(&shift)).then_some(shift));
                    last_line = *line;
                }
                if has_derivative && !shifts.is_empty() {
                    fail!(Unsupported, "line {line}: {} has both derivatives and shifts", self.variables[var]);
                }
            }
        }
        if shifts.is_empty() {
            return Ok(None);
        }
        let unit = Shift { scale: self.field.constant(1), step: self.field.constant(1) };
        for base in shifts.iter().chain([&unit]) {
            if cx.map(0.0, &shifts, |shift| power_between(base, shift, cx))?.iter().all(Option::is_some) {
                return Ok(Some(base.clone()));
            }
        }
        fail!(Unsupported, "line {last_line}: the shifts of {} are not powers of one of them", self.variables[var])
    }

    /// The powers of the operator in an occurrence, with their coefficients.
    fn powers(&self, occurrence: &Occurrence, operator: &Operator, cx: &Context) -> Result<Vec<(i64, Poly)>> {
        let one = self.field.constant(1);
        if let Some(base) = &operator.shift {
            let times = power_between(base, &self.shift_of(occurrence, operator.var, cx)?, cx)?;
            return Ok(vec![(times.expect("the shift is common to all"), one)]);
        }
        let order = if occurrence.notation == Notation::Euler { 0 } else { occurrence.order };
        let mut row = vec![vec![self.field.constant(0)]; order];
        row.push(vec![one]);
        for _ in order..occurrence.order {
            let raised = operator.raised(&row, cx)?;
            row = cx.map(0.0, raised, |entry| Ok(vec![product(&entry[0], &self.field.symbol(operator.var), cx)?]))?;
        }
        Ok((0..).zip(row.concat()).collect())
    }

    fn row(&self, form: &Form, operator: &Operator, cx: &Context) -> Result<Row> {
        let constant = self.unknowns.len();
        let mut terms = vec![(0, constant, form.constant.clone())];
        for (occurrence, coefficient) in &form.terms {
            for (power, factor) in self.powers(occurrence, operator, cx)? {
                terms.push((power, occurrence.unknown, product(coefficient, &factor, cx)?));
            }
        }
        // Negative powers of a shift go when the whole equation is shifted.
        let least = terms.iter().map(|term| term.0).min().unwrap_or(0);
        let length = terms.iter().map(|term| term.0.abs_diff(least)).max().unwrap_or(0) + 1;
        cx.afford(length as f64 * (constant + 1) as f64 * POLY_BYTES as f64)?;
        let mut row = cx.map(0.0, 0..length, |_| zeros(&self.field, constant + 1, cx))?;
        for (power, unknown, coefficient) in terms {
            let entry = &mut row[power.abs_diff(least) as usize][unknown];
            *entry = entry.add(&operator.moved(&coefficient, -least, cx)?, cx)?;
        }
        Ok(row)
    }

    /// One for each variable.
    pub fn systems(&self, cx: &Context) -> Result<Vec<System>> {
        let acting = cx.map(0.0, &self.forms, |(form, line)| on_line(*line, self.variable_of(form)))?;
        cx.map(0.0, 0..self.variables.len(), |var| {
            let forms: Vec<_> =
                self.forms.iter().zip(&acting).filter(|(_, acting)| **acting == var).map(|(form, _)| form).collect();
            let operator = Operator { field: self.field.clone(), var, shift: self.common_shift(&forms, var, cx)? };
            let mut rows = cx.map(0.0, forms, |(form, line)| on_line(*line, self.row(form, &operator, cx)))?;
            let mut is_constant = vec![zeros(&self.field, self.unknowns.len() + 1, cx)?; 2];
            is_constant[0][self.unknowns.len()] = self.field.constant(if operator.shift.is_some() { -1 } else { 0 });
            is_constant[1][self.unknowns.len()] = self.field.constant(1);
            rows.push(is_constant);
            Ok(System { operator, rows })
        })
    }
}
