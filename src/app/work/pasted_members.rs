//! Makes members of pasted lines. A line is an address, with perhaps a name before it and a way to travel after it.

use super::search::search;
use super::task::Task;
use crate::app::model::document::Document;
use crate::geometry::Point;
use crate::import::lists::mode_in_words;
use crate::planner::Dataset;
use crate::scenario::{MOST_MEMBERS, Member, Mode};
use crate::support::text::clipped;
use crate::support::{Control, Error, Result};
use std::task::Waker;

const MOST_LETTERS_A_LINE: usize = 2000;
const MOST_LETTERS_A_NAME: usize = 60;
const MOST_WARNINGS: usize = 6;
/// These end a name for certain. A comma may as well lie within an address.
const AFTER_A_NAME: [&str; 5] = ["\t", ": ", ";", " - ", " – "];

#[derive(Default)]
pub struct PastedMembers {
    pub members: Vec<Member>,
    /// Of each line that was left out, or for which another house stands in.
    pub warnings: Vec<String>,
}

/// `near` is in map coordinates.
pub fn start(waker: &Waker, document: &Document, text: String, near: Point) -> Task<PastedMembers> {
    let dataset = document.dataset().clone();
    let usual_mode = document.scenario().members().last().map(|last| last.mode).unwrap_or_default();
    Task::once(waker, move |control| read(&dataset, &text, usual_mode, near, control))
}

fn read(dataset: &Dataset, text: &str, usual_mode: Mode, near: Point, control: &Control) -> Result<PastedMembers> {
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.len() > MOST_MEMBERS || lines.iter().any(|line| line.chars().count() > MOST_LETTERS_A_LINE) {
        return Err(Error::limit(format!(
            "A pasted list may have {MOST_MEMBERS} lines, of {MOST_LETTERS_A_LINE} letters each."
        )));
    }
    let mut pasted = PastedMembers::default();
    for line in lines {
        control.check()?;
        let (rest, mode) = without_its_mode(line);
        let found = readings(rest).into_iter().find_map(|(name, address)| {
            let first = search(dataset, address, near).ok()?.into_iter().next()?;
            (first.is_certain || first.is_a_stand_in).then_some((name, first))
        });
        let line = clipped(line, 60);
        let Some((name, hit)) = found else {
            pasted.warnings.push(format!("“{line}” is left out: no one place fits it. Type it in to choose."));
            continue;
        };
        if hit.is_a_stand_in {
            pasted.warnings.push(format!("For “{line}”, {}, so {} stands in.", hit.kind, hit.name));
        }
        let mut mode = mode.unwrap_or(usual_mode);
        if mode == Mode::Transit && dataset.feeds.is_empty() {
            pasted.warnings.push(format!("For “{line}” there is no timetable to ride by, so they walk."));
            mode = Mode::Walk;
        }
        pasted
            .members
            .push(Member { mode, ..Member::new(clipped(name, MOST_LETTERS_A_NAME), dataset.position_of(hit.at)) });
    }
    if pasted.warnings.len() > MOST_WARNINGS {
        let more = pasted.warnings.split_off(MOST_WARNINGS).len();
        pasted.warnings.push(format!("There are {more} more such lines."));
    }
    Ok(pasted)
}

fn without_its_mode(line: &str) -> (&str, Option<Mode>) {
    let Some((rest, last)) = line.rsplit_once(['\t', ';', ',']) else { return (line, None) };
    match mode_in_words(last) {
        Ok(mode) if !last.trim().is_empty() => (rest.trim(), Some(mode)),
        _ => (line, None),
    }
}

/// The ways to part a name from an address, the likeliest first.
fn readings(line: &str) -> Vec<(&str, &str)> {
    let named = AFTER_A_NAME.iter().filter_map(|mark| line.split_once(mark)).min_by_key(|(name, _)| name.len());
    // "Mill Lane 3, Weston" that is not found must not become someone of that name, in the middle of Weston.
    let by_a_comma = line.split_once(',').filter(|(name, _)| !name.contains(char::is_numeric));
    let readings = named.into_iter().chain([("", line)]).chain(by_a_comma);
    readings.map(|(name, address)| (name.trim(), address.trim())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::xy;
    use crate::scenario::MapFiles;
    use crate::testing::planner_for;

    const LINES: &str = "West: Mikonkatu 8, bike\nBulevardi 7, Helsinki\n\nNorth, Kaisaniemenkatu 3\n\
                         South\t60.166, 24.945\tby bus\nNo Such Street 4, Helsinki";

    fn reader() -> impl Fn(&str) -> Result<PastedMembers> {
        let files = MapFiles {
            network: std::path::PathBuf::from(crate::import::HELSINKI).into(),
            timetables: vec![crate::import::HELSINKI_TRAMS.into()],
            ..MapFiles::default()
        };
        let dataset = planner_for(0).open(&files, &Control::default()).unwrap();
        move |text| read(&dataset, text, Mode::Walk, xy(24.94, 60.17), &Control::default())
    }

    #[test]
    fn each_line_is_a_member_or_is_said_to_be_left_out() {
        let pasted = reader()(LINES).unwrap();
        let members: Vec<_> = pasted.members.iter().map(|member| (member.name.as_str(), member.mode)).collect();
        assert_eq!(members, [("West", Mode::Bike), ("", Mode::Walk), ("North", Mode::Walk), ("South", Mode::Transit)]);
        assert_eq!(pasted.warnings.len(), 1);
        assert!(pasted.warnings[0].starts_with("“No Such Street 4, Helsinki” is left out"));
    }

    #[test]
    fn no_cut_or_mutated_line_is_lost_in_silence_and_too_many_are_refused() {
        let read = reader();
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..150 {
            let mut bytes = LINES.as_bytes().to_vec();
            let at = random.usize(..bytes.len());
            if round % 3 == 0 {
                bytes.truncate(at)
            } else {
                bytes[at] = random.u8(..)
            }
            let text = String::from_utf8_lossy(&bytes);
            let pasted = read(&text).unwrap();
            let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
            assert!(pasted.members.len() + pasted.warnings.len() >= lines, "{text}");
        }
        assert!(read(&"Mikonkatu 8\n".repeat(MOST_MEMBERS + 1)).is_err());
    }
}
