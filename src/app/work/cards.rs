//! The few plans that an answer is shown beside: the best by each of three aims.

use crate::draw::picture::Picture;
use crate::planner::{Figures, Plan, Solved};
use crate::scenario::{Algorithm, Objective, ScenarioData};
use crate::support::{Control, ErrorKind, Result};
use std::sync::Arc;

const AIMS: [Objective; 3] = [Objective::Balanced, Objective::Total, Objective::Pareto];

pub struct Card {
    /// Those for which it is the best plan.
    pub aims: Vec<Objective>,
    pub solved: Arc<Solved>,
    pub picture: Picture,
}

#[derive(Default)]
pub struct Cards {
    pub cards: Vec<Card>,
    /// Of the same question if no one carried anything. None if no one does.
    pub without_carried: Option<Figures>,
}

impl Cards {
    pub fn beside(answer: &Arc<Solved>, control: &Control) -> Result<Self> {
        let mut cards: Vec<Card> = Vec::new();
        for aim in AIMS {
            let asked = &answer.scenario;
            let is_answered =
                asked.objective() == aim && asked.max_envy.is_none() && asked.algorithm == Algorithm::Auto;
            let solved = if is_answered {
                Some(answer.clone())
            } else {
                best_plan(answer, asked.aimed_at(aim), control)?.map(Arc::new)
            };
            let Some(solved) = solved else { continue };
            let picture = Picture::new(&solved, 0, control)?;
            match cards.iter_mut().find(|card| card.has_the_trips_of(&picture.plan)) {
                Some(equal) => equal.aims.push(aim),
                None => cards.push(Card { aims: vec![aim], solved, picture }),
            }
        }
        let mut afresh = answer.scenario.clone();
        for member in afresh.members_mut() {
            member.carried = 0.0;
        }
        let mut without_carried = None;
        if afresh != answer.scenario {
            without_carried = best_plan(answer, afresh, control)?.map(|solved| solved.summary(0).figures);
        }
        Ok(Self { cards, without_carried })
    }

    pub fn aimed_at(&self, aim: Objective) -> Option<&Card> {
        self.cards.iter().find(|card| card.aims.contains(&aim))
    }
}

impl Card {
    /// Whether no one would notice a difference: each member's trip reads the same.
    pub fn has_the_trips_of(&self, plan: &Plan) -> bool {
        self.picture.plan.summary.figures.trips == plan.summary.figures.trips
    }

    /// "Balanced · Most even".
    pub fn title(&self) -> String {
        self.aims.iter().map(|&aim| name_of(aim)).collect::<Vec<_>>().join(" · ")
    }
}

pub fn name_of(aim: Objective) -> &'static str {
    match aim {
        Objective::Balanced => "Balanced",
        Objective::Total => "Least travel",
        Objective::Longest => "Shortest longest trip",
        Objective::Envy => "Most equal at any length",
        Objective::Pareto => "Most even",
    }
}

/// None if it is past a limit; the answer stands without it.
fn best_plan(answer: &Solved, scenario: ScenarioData, control: &Control) -> Result<Option<Solved>> {
    match answer.dataset.solve(&ScenarioData { alternatives: None, ..scenario }, false, control) {
        Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
        solved => solved.map(Some),
    }
}
