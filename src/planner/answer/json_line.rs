//! An answer as its line of JSON, written a few plans at a time.
//!
//! A thousand plans for a crowd have millions of stops, which need not all be in memory at once.

use crate::planner::{Options, Solved};
use crate::solve::Solution;
use crate::support::Result;
use rayon::prelude::*;
use std::fmt;

const PLANS_AT_ONCE: usize = 16;
/// No field before it holds anyone's text.
const PLANS_BEGIN: &str = r#""plans":["#;

pub struct JsonLine {
    solved: Solved,
    /// The whole answer, or all but its plans.
    written: String,
    lacks_the_plans: bool,
}

impl JsonLine {
    pub fn new(solved: Solved, options: &Options) -> Result<Self> {
        // Finding routes can fail, and a line that has begun cannot become an error.
        let lacks_the_plans = !options.routes;
        let answer = if lacks_the_plans { solved.answer_without_plans(options)? } else { solved.answer(options)? };
        Ok(Self { written: answer.to_json(), solved, lacks_the_plans })
    }
}

impl fmt::Display for JsonLine {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = match self.written.split_once(PLANS_BEGIN) {
            Some(parts) if self.lacks_the_plans => parts,
            _ => return out.write_str(&self.written),
        };
        write!(out, "{before}{PLANS_BEGIN}")?;
        let json = |plan: &Solution| serde_json::to_string(&self.solved.plan_answer(plan, None)).unwrap_or_default();
        let mut separator = "";
        for plans in self.solved.outcome.plans.chunks(PLANS_AT_ONCE) {
            for plan in plans.par_iter().map(json).collect::<Vec<_>>() {
                write!(out, "{separator}{plan}")?;
                separator = ",";
            }
        }
        out.write_str(after)
    }
}
