//! Chooses how to answer a construction: a proof from assumptions that takes long is also tried in another
//! [arrangement](super::arrangement). The two take turns that grow, until one of them ends.

use super::arrangement::{Arrangement, Count};
use super::components::Analysis;
use super::construction::{Action, Construction};
use super::figure::Figure;
use super::prove::Verdict;
use super::questions::{Finding, GeometryAnswer};
use crate::control::{Context, Result};
use crate::triangular::space::Space;
use std::time::{Duration, Instant};

/// What the text as it is written may take alone, and the factor from each round of turns to the next.
const FIRST_TURN: Duration = Duration::from_millis(400);
const GROWTH: u32 = 3;
/// A count that is slow is mostly a large one, so it gets only a part of a turn.
const COUNTS_IN_A_TURN: u32 = 2;
/// The turns that the best arrangement gets for all components, for the generic ones, and for words and a counterexample.
/// Each step is more likely than the one before to end sooner than the text as it is written.
const WHOLE_TURNS: u32 = 2;
const GENERIC_TURNS: u32 = 4;
const EXPLANATION_TURNS: u32 = 8;

/// A construction in its best frame.
struct Rearranged {
    construction: Construction,
    arrangements: Vec<(Arrangement, Option<Count>)>,
    analysis: Option<Analysis>,
}

impl Rearranged {
    fn new(given: &Construction, cx: &Context) -> Result<Rearranged> {
        let construction = given.in_best_frame(cx)?;
        let arrangements = Figure::unsolved(&construction, cx)?.0.arrangements()?;
        let arrangements = arrangements.into_iter().map(|arrangement| (arrangement, None)).collect();
        Ok(Rearranged { construction, arrangements, analysis: None })
    }

    /// Counts figures for as long as a turn allows, and then tries the arrangement that has the fewest.
    fn analyze(&mut self, turn: Duration, cx: &Context) -> Result<Option<Analysis>> {
        let construction = &self.construction;
        for (arrangement, count) in self.arrangements.iter_mut().filter(|(_, count)| count.is_none()) {
            *count = cx.within(turn / COUNTS_IN_A_TURN, |cx| {
                let (figure, claim) = Figure::unsolved(construction, cx)?;
                figure.count(&claim, arrangement)
            })?;
        }
        let counted = self.arrangements.iter().filter_map(|(arrangement, count)| Some((arrangement, (*count)?)));
        let Some((Arrangement { order, dependent }, count)) = counted.min_by_key(|(_, count)| count.figures) else {
            return Ok(None);
        };
        let wholly = |cx: &Context| {
            let (figure, claim) = Figure::unsolved(construction, cx)?;
            figure.analyze_in_general_position(&claim, Space::new(&figure.ring()?, order.clone(), order.len())?)
        };
        let generically = |cx: &Context| {
            let (figure, claim) = Figure::unsolved(construction, cx)?;
            figure.find_both_sorts(&claim, Space::new(&figure.ring()?, order.clone(), *dependent)?)
        };
        match cx.within(WHOLE_TURNS * turn, wholly)? {
            None if count.seems_partly => Ok(cx.within(GENERIC_TURNS * turn, generically)?.flatten()),
            analysis => Ok(analysis),
        }
    }

    fn answer(&self, analysis: &Analysis, cx: &Context) -> Result<GeometryAnswer> {
        let (figure, claim) = Figure::unsolved(&self.construction, cx)?;
        if analysis.proof.verdict == Verdict::Contradictory {
            return figure.impossible();
        }
        let proof = figure.explained(analysis.proof.clone(), &claim, analysis)?;
        Ok(GeometryAnswer { finding: Finding::Proof(proof), coordinates: figure.coordinates()? })
    }

    fn take_turn(&mut self, turn: Duration, cx: &Context) -> Result<Option<GeometryAnswer>> {
        if self.analysis.is_none() {
            self.analysis = self.analyze(turn, cx)?;
        }
        let Some(analysis) = &self.analysis else { return Ok(None) };
        cx.within(EXPLANATION_TURNS * turn, |cx| self.answer(analysis, cx))
    }
}

impl Construction {
    /// Carries out the construction, and answers its question.
    pub fn answer(&self, cx: &Context) -> Result<GeometryAnswer> {
        let has = |action| self.statements.iter().any(|statement| statement.action == action);
        if !has(Action::Prove) || !has(Action::Assume) || self.has_order() {
            return self.answer_as_written(cx);
        }
        let mut rearranged = None;
        let mut turn = FIRST_TURN;
        loop {
            let started = Instant::now();
            match cx.within(turn, |cx| self.answer_as_written(cx))? {
                Some(answer) => return Ok(answer),
                // A limit that it has met before its time was up would only be met again.
                None if started.elapsed() < turn => return self.answer_as_written(cx),
                None => {}
            }
            if rearranged.is_none() {
                rearranged = cx.within(turn, |cx| Rearranged::new(self, cx))?;
            }
            if let Some(rearranged) = &mut rearranged
                && let Some(answer) = rearranged.take_turn(turn, cx)?
            {
                return Ok(answer);
            }
            turn *= GROWTH;
        }
    }
}
