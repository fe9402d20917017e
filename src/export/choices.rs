//! The alternatives side by side, for a group to choose from. They show no one's home.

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
    let format = Format::of(path)?;
    if ![Format::Html, Format::Text].contains(&format) {
        return Err(Error::file(path, "alternatives are written as .html or .txt"));
    }
    saving::save(path, choices(solved, format == Format::Html, control)?.as_bytes())
}

pub fn choices(solved: &Solved, as_a_page: bool, control: &Control) -> Result<String> {
    if solved.scenario.alternatives.unwrap_or(1) == 1 {
        let more = ScenarioData { alternatives: Some(USUAL_CHOICES), ..solved.scenario.clone() };
        return choices(&solved.dataset.solve(&more, false, control)?, as_a_page, control);
    }
    let plans = 0..solved.overview.plan_count.min(MOST_CHOICES);
    let choices = plans.map(|plan| Export::new(solved, plan, false, control)).collect::<Result<Vec<_>>>()?;
    let title = format!("{}: which plan?", solved.title());
    let credit = choices[0].credit();
    let numbered = (1..).zip(&choices);
    Ok(if as_a_page {
        let sections = numbered.map(|(number, choice)| choice.as_a_section(number)).collect::<Result<String>>()?;
        document(&title, &format!("<p class=\"lead\">Answer with a plan, such as “Plan 1”.</p>\n{sections}"), &credit)
    } else {
        let paragraphs: String = numbered.map(|(number, choice)| choice.as_a_paragraph(number)).collect();
        format!("{title}\n\n{paragraphs}{credit}\n")
    })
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
        for venue in self.venues() {
            lines.push(venue.line());
            lines.extend(venue.map_link);
        }
        lines.extend(self.cautions().iter().map(|caution| format!("Note: {caution}")));
        lines.join("\n") + "\n\n"
    }
}
