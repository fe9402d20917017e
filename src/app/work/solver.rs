//! Solves again after every edit, one question at a time. A newer question cancels the older.

use super::cards::Cards;
use super::task::Task;
use crate::app::model::document::Document;
use crate::draw::picture::Picture;
use crate::draw::search::Candidates;
use crate::planner::{Dataset, Solved};
use crate::scenario::ScenarioData;
use crate::solve::Stair;
use crate::support::control::Progress;
use crate::support::{Control, Error, ErrorKind, Result};
use std::sync::Arc;
use std::task::Waker;
use std::time::Duration;

/// During a drag, a solve this young may finish. Otherwise a slow one would never show anything.
const GRACE: Duration = Duration::from_millis(250);
/// An answer that comes sooner than this needs no dimming and no progress bar.
pub const PATIENCE: Duration = Duration::from_millis(200);
pub const MOST_DRAWN_PLANS: usize = 20;

/// An answer, ready to be drawn.
pub struct Scene {
    pub solved: Arc<Solved>,
    /// The best plan at once; the others follow.
    pub pictures: Vec<Picture>,
    pub candidates: Candidates,
}

/// What follows an answer. The last ones stay in view until the next arrive.
pub struct Extras {
    pub stairs: Vec<Stair>,
    pub unit: crate::geometry::Unit,
}

pub enum Report {
    Answer(Box<Scene>),
    Cards(Cards),
    Alternative(Box<Picture>),
    Extras(Box<Extras>),
}

#[derive(Clone)]
struct Question {
    scenario: ScenarioData,
    dataset: Arc<Dataset>,
    trace: bool,
}

struct Running {
    task: Task<Report>,
    answered: bool,
    /// Its reports are no longer wanted.
    abandoned: bool,
}

impl Running {
    /// What follows the answer is worth less of a wait than the answer itself.
    fn has_had_its_grace(&self) -> bool {
        self.task.age() > if self.answered { GRACE / 8 } else { GRACE }
    }
}

#[derive(Default)]
pub struct Solver {
    asked: Option<Question>,
    /// Whether `asked` has yet to be started.
    waiting: bool,
    running: Option<Running>,
    scene: Option<Scene>,
    /// The last ones stay in view until the next arrive.
    cards: Cards,
    cards_are_of_the_scene: bool,
    extras: Option<Extras>,
    error: Option<Error>,
}

/// Whether enough has been chosen to ask anything.
pub fn is_complete(scenario: &ScenarioData) -> bool {
    !scenario.members().is_empty() && (scenario.query.kind().shares_out() || !scenario.query.categories().is_empty())
}

impl Solver {
    pub fn scene(&self) -> Option<&Scene> {
        self.scene.as_ref()
    }

    pub fn cards(&self) -> &Cards {
        &self.cards
    }

    /// Whether the cards answer the same question as the scene.
    pub fn has_fresh_cards(&self) -> bool {
        self.cards_are_of_the_scene
    }

    /// Whether new cards are taking a while.
    pub fn awaits_cards(&self) -> bool {
        !self.cards_are_of_the_scene && self.running.as_ref().is_some_and(|running| running.task.age() > PATIENCE)
    }

    pub fn extras(&self) -> Option<&Extras> {
        self.extras.as_ref()
    }

    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The progress of a solve that is taking a while.
    pub fn progress(&self) -> Option<Progress> {
        let running = self.running.as_ref()?;
        let is_awaited = self.waiting || !running.answered;
        (is_awaited && running.task.age() > PATIENCE).then(|| running.task.progress())
    }

    pub fn is_idle(&self) -> bool {
        self.running.is_none() && !self.waiting
    }

    pub fn ask(&mut self, waker: &Waker, document: &Document, trace: bool, dragging: bool) {
        let scenario = document.scenario();
        let dataset = document.dataset();
        // Another choice among the alternatives is no new question.
        if let Some(asked) = &mut self.asked {
            asked.scenario.chosen.clone_from(&scenario.chosen);
        }
        let is_about = |asked: &Question| {
            Arc::ptr_eq(&asked.dataset, dataset)
                && (asked.scenario.query.kind(), asked.scenario.metric) == (scenario.query.kind(), scenario.metric)
        };
        if !self
            .asked
            .as_ref()
            .is_some_and(|asked| is_about(asked) && asked.scenario == *scenario && asked.trace == trace)
        {
            let continues = self.asked.as_ref().is_some_and(is_about) && is_complete(scenario);
            if !continues {
                self.extras = None;
                self.cards = Cards::default();
                self.abandon();
            }
            if !is_complete(scenario) {
                self.scene = None;
                self.error = None;
                waker.wake_by_ref();
            }
            self.asked = Some(Question { scenario: scenario.clone(), dataset: dataset.clone(), trace });
            self.waiting = is_complete(scenario);
        }
        if self.waiting && self.running.as_ref().is_some_and(|running| !dragging || running.has_had_its_grace()) {
            self.abandon();
        }
        self.start(waker);
    }

    fn start(&mut self, waker: &Waker) {
        if self.waiting
            && self.running.is_none()
            && let Some(question) = self.asked.clone()
        {
            self.run(waker, move |control, report| answer(question, control, report));
        }
    }

    pub fn run(&mut self, waker: &Waker, work: impl FnOnce(&Control, &dyn Fn(Report)) -> Result<()> + Send + 'static) {
        self.running = Some(Running { task: Task::streaming(waker, work), answered: false, abandoned: false });
        self.waiting = false;
    }

    fn abandon(&mut self) {
        if let Some(running) = &mut self.running {
            running.abandoned = true;
            running.task.cancel();
        }
    }

    pub fn cancel(&mut self) {
        self.abandon();
        self.waiting = false;
        self.error = Some(Error::cancelled());
    }

    /// The next frame will ask it anew.
    pub fn forget_question(&mut self) {
        self.asked = None;
    }

    /// Says whether a new answer has come.
    pub fn poll(&mut self, waker: &Waker) -> bool {
        let mut answered = false;
        while let Some(running) = &mut self.running
            && let Some(report) = running.task.poll()
        {
            if running.abandoned {
                continue;
            }
            match report {
                Ok(Report::Answer(scene)) => {
                    self.scene = Some(*scene);
                    self.error = None;
                    self.cards_are_of_the_scene = false;
                    running.answered = true;
                    answered = true;
                }
                Ok(Report::Cards(cards)) => {
                    self.cards = cards;
                    self.cards_are_of_the_scene = true;
                }
                Ok(Report::Alternative(picture)) => {
                    if let Some(scene) = &mut self.scene {
                        scene.pictures.push(*picture);
                    }
                }
                Ok(Report::Extras(extras)) => self.extras = Some(*extras),
                Err(error) => self.error = Some(error),
            }
        }
        if self.running.as_ref().is_some_and(|running| running.task.is_finished()) {
            self.running = None;
        }
        self.start(waker);
        answered
    }
}

fn answer(
    Question { mut scenario, dataset, trace }: Question,
    control: &Control,
    report: &dyn Fn(Report),
) -> Result<()> {
    scenario.chosen.clear();
    // What the other tabs hold is kept for them, and is not worth a warning here.
    if !scenario.query.kind().takes_own_errands() {
        scenario.edit_members(|members| {
            for member in members {
                member.errands.clear();
            }
        });
    }
    let solved = Arc::new(dataset.solve(&scenario, trace, control)?);
    control.stage("Finding the routes")?;
    let pictures = vec![Picture::new(&solved, 0, control)?];
    report(Report::Answer(Box::new(Scene { pictures, candidates: Candidates::new(&solved), solved: solved.clone() })));
    report(Report::Cards(Cards::beside(&solved, control)?));
    for plan in 1..solved.overview.plan_count.min(MOST_DRAWN_PLANS) {
        report(Report::Alternative(Box::new(Picture::new(&solved, plan, control)?)));
    }
    let stairs = match solved.staircase(control) {
        // The answer stands without it.
        Err(error) if error.kind() == ErrorKind::Limit => Vec::new(),
        stairs => stairs?,
    };
    report(Report::Extras(Box::new(Extras { stairs, unit: solved.overview.unit })));
    Ok(())
}
