//! The alternatives side by side, for a group to choose from. They show no one's home.

use super::invitation::Venue;
use super::page::{caution_list, document, venue_list};
use super::{Export, Format};
use crate::draw::svg::escaped;
use crate::planner::Solved;
use crate::scenario::ScenarioData;
use crate::support::saving;
use crate::support::{Control, Error, Result};
use std::path::Path;

/// How many are found where the scenario asks for none.
const USUAL_CHOICES: usize = 5;
const MOST_CHOICES: usize = 10;

/// As a page or as text.
pub fn save_choices(solved: &Solved, path: &Path, control: &Control) -> Result<()> {
    if solved.scenario.alternatives.unwrap_or(1) == 1 {
        let more = ScenarioData { alternatives: Some(USUAL_CHOICES), ..solved.scenario.clone() };
        return save_choices(&solved.dataset.solve(&more, false, control)?, path, control);
    }
    let plans = 0..solved.overview.plan_count.min(MOST_CHOICES);
    let choices = plans.map(|plan| Export::new(solved, plan, false, control)).collect::<Result<Vec<_>>>()?;
    let title = format!("{}: which plan?", solved.title());
    let credit = choices[0].credit();
    let numbered = (1..).zip(&choices);
    let content = match Format::of(path)? {
        Format::Html => {
            let sections = numbered.map(|(number, choice)| choice.as_a_section(number)).collect::<Result<String>>()?;
            document(
                &title,
                &format!("<p class=\"lead\">Answer with a plan, such as “Plan 1”.</p>\n{sections}"),
                &credit,
            )
        }
        Format::Text => {
            let paragraphs: String = numbered.map(|(number, choice)| choice.as_a_paragraph(number)).collect();
            format!("{title}\n\n{paragraphs}{credit}\n")
        }
        _ => return Err(Error::file(path, "alternatives are written as .html or .txt")),
    };
    saving::save(path, content.as_bytes())
}

impl Export<'_> {
    fn trips(&self) -> String {
        self.members()
            .map(|member| format!("{} {}", self.name(member), self.trip(member)))
            .collect::<Vec<_>>()
            .join(" · ")
    }

    fn as_a_section(&self, number: usize) -> Result<String> {
        Ok(format!(
            "<section class=\"choice\"><h3><span>Plan {number}</span></h3>{}{}<p>{}<br>{}</p>{}</section>\n",
            venue_list(&self.venues()),
            self.close_up(&self.solved.with_directions(self.plan(), 0..1))?,
            escaped(&self.trips()),
            self.figures(),
            caution_list(&self.cautions()),
        ))
    }

    fn as_a_paragraph(&self, number: usize) -> String {
        let mut lines = vec![format!("Plan {number}: {}", self.figures()), self.trips()];
        lines.extend(self.venues().iter().flat_map(Venue::lines));
        lines.extend(self.cautions().iter().map(|caution| format!("Note: {caution}")));
        lines.join("\n") + "\n\n"
    }
}
