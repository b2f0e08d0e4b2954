//! Systems of polynomial differential equations and inequations, and their decompositions.

use super::decomposition::{Decomposition, Goal, decompose};
use super::elementary::Elementary;
use super::jets::{Jet, Jets};
use super::naming::Naming;
use super::polynomial::JetPoly;
use super::splitting::{Case, Splitter};
use crate::control::{Context, Result, fail};
use crate::poly::Poly;
use crate::sort;
use std::sync::Arc;

/// Ordinary or partial differential equations and inequations, polynomial in the unknown functions and their
/// derivatives, with a ranking of those. The coefficients are functions of the independent variables and of generic
/// parameters.
///
/// Results are [`Poly`] values in a ring whose variables are named after derivatives, as `y''` or `u_xy`, the highest
/// first. Their text can be read as a system again.
///
/// ```
/// use eliminant::{Coefficients, Context, DifferentialSystem, ModuleOrder, Order, Ring};
///
/// let cx = Context::new();
/// let ring = Ring::new(Coefficients::Rationals, &["t"], Order::DegRevLex)?;
/// let system = DifferentialSystem::parse(&ring, "x", "", &ModuleOrder::default(), "x'^2 + x = 0", &cx)?;
/// assert_eq!(system.thomas(&cx)?.len(), 2);
/// assert_eq!(system.radical_contains("x*(2*x'' + 1), 2*x'' + 1", &cx)?, [true, false]);
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DifferentialSystem {
    pub(crate) jets: Jets,
    pub(crate) elementary: Elementary,
    pub(crate) equations: Vec<JetPoly>,
    pub(crate) inequations: Vec<JetPoly>,
}

/// One part of a differential system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DifferentialComponent {
    /// By ascending leaders, none of which is a derivative of another. They have no further integrability condition.
    pub equations: Vec<Poly>,
    /// Irreducible, by ascending leaders. Those of a regular chain are the factors of its initials and separants.
    pub inequations: Vec<Poly>,
}

impl Case {
    /// The equations of the chain, apart from those that only say what a declaration says.
    pub(super) fn equations(&self, jets: &Jets) -> Vec<JetPoly> {
        let elements = self
            .chain
            .elements
            .iter()
            .filter(|element| element.leader >= Jet::DECLARED && !jets.is_void(element.leader));
        elements.map(|element| (*element.poly).clone()).collect()
    }

    /// The factors of the initials and separants, apart from those in the variables and parameters alone.
    pub(super) fn divisors(&self, jets: &Jets, cx: &Context) -> Result<Vec<JetPoly>> {
        let splitter = Splitter { jets, generic: Jet::DECLARED, waiting: Vec::new(), cx };
        let mut divisors = Case::default();
        for poly in self.equations(jets) {
            splitter.exclude(&mut divisors, &poly.initial())?;
            if poly.degree() > 1 {
                splitter.exclude(&mut divisors, &poly.separant())?;
            }
        }
        Ok(ascending(divisors.nonzero.iter().chain(self.doubtful())))
    }
}

pub(super) fn ascending<'a>(polys: impl Iterator<Item = &'a Arc<JetPoly>>) -> Vec<JetPoly> {
    let mut polys: Vec<JetPoly> = polys.map(|poly| (**poly).clone()).collect();
    sort::by_key(&mut polys, JetPoly::rank);
    polys
}

impl DifferentialSystem {
    /// The case with the inequations and some equations; `None` if an inequation is zero.
    pub(super) fn case<'a>(&self, equations: impl Iterator<Item = &'a JetPoly>, cx: &Context) -> Result<Option<Case>> {
        let jets = &self.jets;
        let mut case = Case::default();
        case.chain = self.elementary.chain.clone();
        case.queue.extend(equations.cloned().map(Arc::new));
        for function in jets.declared() {
            for var in (0..jets.vars()).filter(|var| !jets.arguments(function).contains(var)) {
                case.queue.push(Arc::new(JetPoly::of(jets.raised(function, var, 1)?)));
            }
        }
        let splitter = Splitter { jets, generic: Jet::DECLARED, waiting: Vec::new(), cx };
        for inequation in &self.inequations {
            let reduced = splitter.remainder(&case, inequation)?;
            if !splitter.exclude(&mut case, &reduced)? {
                return Ok(None);
            }
        }
        Ok(Some(case))
    }

    pub(super) fn cases(&self, goal: Goal, cx: &Context) -> Result<Vec<Case>> {
        let start = Vec::from_iter(self.case(self.equations.iter(), cx)?);
        self.trusted(decompose(start, goal, Jet::DECLARED, &self.jets, cx)?)
    }

    /// Refuses a decomposition that may have lost a case to an identity that was not noticed.
    pub(super) fn trusted(&self, Decomposition { cases, is_doubtful }: Decomposition) -> Result<Vec<Case>> {
        if (is_doubtful || cases.is_empty()) && self.elementary.may_be_related() {
            fail!(
                Unsupported,
                "a case has no solution, but an unseen identity among the elementary functions may be why: \
                 write them in terms of independent ones"
            );
        }
        Ok(cases)
    }

    /// The most general regular chain.
    pub(super) fn general_case(&self, cx: &Context) -> Result<Case> {
        let mut cases = self.cases(Goal::Regular, cx)?.into_iter();
        let Some(first) = cases.next() else { fail!(Undefined, "the system has no solution") };
        let leaders = |case: &Case| case.chain.elements.iter().map(|element| element.leader).collect::<Vec<_>>();
        if cases.any(|other| leaders(&other) == leaders(&first)) {
            fail!(
                Unsupported,
                "the system has several equally general components: give one that rosenfeld-groebner prints"
            );
        }
        Ok(first)
    }

    /// Refuses what an operation does not cover.
    pub(super) fn check_rational(&self, operation: &str) -> Result<()> {
        match self.elementary.chain.elements.first() {
            None => Ok(()),
            Some(element) => {
                let name = self.jets.name(self.jets.function(element.leader));
                fail!(Unsupported, "{operation} needs rational coefficients, and {name} is not rational")
            }
        }
    }

    pub(super) fn check_ordinary(&self, operation: &str) -> Result<()> {
        if self.jets.vars() > 1 {
            fail!(Unsupported, "{operation} needs one independent variable, but there are {}", self.jets.vars());
        }
        Ok(())
    }

    fn components(&self, goal: Goal, cx: &Context) -> Result<Vec<DifferentialComponent>> {
        let lists = |case: Case| {
            let inequations = match goal {
                Goal::Simple => ascending(case.nonzero.iter().chain(case.doubtful())),
                Goal::Regular => case.divisors(&self.jets, cx)?,
            };
            Ok([case.equations(&self.jets), inequations])
        };
        let lists = self.cases(goal, cx)?.into_iter().map(lists).collect::<Result<Vec<_>>>()?;
        let naming = Naming::of(lists.iter().flatten().flatten(), &self.jets)?;
        let component = |[equations, inequations]: &[Vec<JetPoly>; 2]| {
            cx.check()?;
            Ok(DifferentialComponent { equations: naming.polys(equations), inequations: naming.polys(inequations) })
        };
        lists.iter().map(component).collect()
    }

    /// The Thomas decomposition: simple systems such that each solution satisfies exactly one, the more general first.
    pub fn thomas(&self, cx: &Context) -> Result<Vec<DifferentialComponent>> {
        self.components(Goal::Simple, cx)
    }

    /// Regular differential chains whose ideals intersect in the radical ideal of the equations, saturated by the
    /// inequations. The more general come first; a later one may be redundant.
    pub fn rosenfeld_groebner(&self, cx: &Context) -> Result<Vec<DifferentialComponent>> {
        self.components(Goal::Regular, cx)
    }

    /// Whether each polynomial vanishes on all solutions.
    pub(crate) fn vanishing(&self, polys: &[JetPoly], cx: &Context) -> Result<Vec<bool>> {
        let mut vanishes = vec![true; polys.len()];
        for case in self.cases(Goal::Regular, cx)? {
            for (poly, vanishes) in polys.iter().zip(&mut vanishes) {
                cx.check()?;
                *vanishes = *vanishes && case.chain.remainder(poly, &self.jets, cx)?.is_zero();
            }
        }
        Ok(vanishes)
    }
}
