//! General position: no two base points of a figure coincide, and no three are collinear.
//!
//! The base points are those that are declared, given by coordinates, or put on a curve. Nothing here depends on their
//! order or on the frame of coordinates.

use super::figure::{Choice, Figure};
use super::plane::Vector;
use super::steps::listed;
use crate::control::Result;
use crate::poly::Poly;
use crate::sort;
use crate::triangular::ranked::{factors, symbols, without};

/// The triples are cubically many. Beyond this many base points, those that an equation binds come first.
const MAX_BASE_POINTS: usize = 16;

/// That two base points coincide, or that three are collinear.
#[derive(Clone)]
pub(super) struct Degeneracy {
    /// As indices of the figure's choices.
    pub points: Vec<usize>,
    /// Their squared distance or their area, which is not zero on every figure.
    pub measure: Poly,
}

impl Degeneracy {
    pub(super) fn is_coincidence(&self) -> bool {
        self.points.len() == 2
    }

    fn holds_all(&self, other: &Degeneracy) -> bool {
        other.points.iter().all(|point| self.points.contains(point))
    }
}

impl Figure<'_> {
    fn place(&self, choice: usize) -> Vector {
        [0, 1].map(|axis| self.choices[choice].values[axis].clone())
    }

    /// The vector between the points of a coincidence.
    pub(super) fn gap(&self, pair: &Degeneracy) -> Result<Vector> {
        self.plane.between(&self.place(pair.points[0]), &self.place(pair.points[1]))
    }

    /// The pairs, and then the triples.
    pub(super) fn degeneracies(&self) -> Result<Vec<Degeneracy>> {
        let bound: Vec<usize> = self.equations.iter().flat_map(|(poly, _)| symbols(poly)).collect();
        let is_loose = |choice: &Choice| {
            let own: Vec<usize> = choice.values.iter().flat_map(symbols).collect();
            !own.is_empty() && !own.iter().any(|symbol| bound.contains(symbol))
        };
        let mut base: Vec<usize> = (0..self.choices.len()).filter(|&i| self.choices[i].is_base_point).collect();
        sort::by_cached_key(&mut base, |&i| is_loose(&self.choices[i]));
        base.truncate(MAX_BASE_POINTS);
        base.sort_unstable();

        let mut pairs = Vec::new();
        let mut triples = Vec::new();
        for (k, &c) in base.iter().enumerate() {
            for (j, &b) in base[..k].iter().enumerate() {
                let measure = self.plane.squared_distance(&self.place(b), &self.place(c))?;
                pairs.push(Degeneracy { points: vec![b, c], measure });
                for &a in &base[..j] {
                    let measure = self.plane.orientation([a, b, c].map(|i| self.place(i)).each_ref())?;
                    triples.push(Degeneracy { points: vec![a, b, c], measure });
                }
            }
        }
        Ok(pairs.into_iter().chain(triples).filter(|degeneracy| !degeneracy.measure.is_zero()).collect())
    }

    /// Drops the triples that are plainly collinear where the base points are distinct and a polynomial is zero.
    pub(super) fn without_collinear(&self, mut list: Vec<Degeneracy>, poly: &Poly) -> Result<Vec<Degeneracy>> {
        let ring = self.ring()?;
        let cx = self.plane.0;
        let numerator = |poly: &Poly| self.numerators(&ring, [poly]).swap_remove(0);
        let mut pairs = list.iter().filter(|degeneracy| degeneracy.is_coincidence());
        let core = pairs.try_fold(numerator(poly), |core, pair| without(&core, &numerator(&pair.measure), cx))?;
        if !core.is_constant() {
            let follows = |triple: &Degeneracy| Ok(without(&core, &numerator(&triple.measure), cx)?.is_constant());
            let mut follow = cx.map(0.0, &list, follows)?.into_iter();
            list.retain(|_| follow.next() == Some(false));
        }
        Ok(list)
    }

    /// Drops the degeneracies that an equation spells out.
    pub(super) fn not_assumed(&self, list: Vec<Degeneracy>) -> Result<Vec<Degeneracy>> {
        self.equations.iter().try_fold(list, |list, (poly, _)| self.without_collinear(list, poly))
    }

    /// The degeneracies that a claim does not assert. To exclude the others would beg the question.
    pub(super) fn degeneracies_beside(&self, claim: &[Poly]) -> Result<Vec<Degeneracy>> {
        let mut list = self.degeneracies()?;
        // Only an equation between points has two parts.
        let [x, y] = claim else {
            return claim.iter().try_fold(list, |list, poly| self.without_collinear(list, poly));
        };
        for pair in list.clone().iter().filter(|degeneracy| degeneracy.is_coincidence()) {
            if [[x.clone(), y.clone()], [x.neg(), y.neg()]].contains(&self.gap(pair)?) {
                list.retain(|degeneracy| !degeneracy.holds_all(pair));
            }
        }
        Ok(list)
    }

    /// Says that none of these degeneracies occurs, leaving out what follows from the rest.
    pub(super) fn deny(&self, excluded: &[Degeneracy]) -> Result<Vec<String>> {
        let names =
            |points: &[usize]| listed(&points.iter().map(|&i| self.choices[i].name.as_str()).collect::<Vec<_>>());
        let (pairs, triples): (Vec<_>, Vec<_>) = excluded.iter().partition(|degeneracy| degeneracy.is_coincidence());
        let mut points: Vec<usize> = triples.iter().flat_map(|triple| triple.points.clone()).collect();
        points.sort_unstable();
        points.dedup();

        let ring = self.ring()?;
        let count = points.len();
        let mut statements = Vec::new();
        if count > 3 && triples.len() == count * (count - 1) * (count - 2) / 6 {
            statements.push(format!("no three of {} are collinear", names(&points)));
        } else {
            let mut denied = Vec::new();
            for triple in &triples {
                let own = factors(&self.numerators(&ring, [&triple.measure])[0], self.plane.0)?;
                if !own.iter().all(|factor| denied.contains(factor)) {
                    statements.push(format!("{} are not collinear", names(&triple.points)));
                    denied.extend(own);
                }
            }
        }
        for pair in pairs.iter().filter(|pair| !triples.iter().any(|triple| triple.holds_all(pair))) {
            if !symbols(&pair.measure).is_empty() {
                statements.push(format!("{} are distinct", names(&pair.points)));
            }
        }
        Ok(statements)
    }
}
