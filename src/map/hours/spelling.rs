//! Brings opening hours as people type them into the form that the specification has.

const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    /// A weekday, or `PH` or `SH`.
    Day,
    Month,
    Time,
    /// `off` and the like.
    State,
    Remark,
    Number,
    Other,
}

#[derive(Clone)]
struct Piece {
    sort: Sort,
    text: String,
    follows_a_space: bool,
}

/// None if a comma leaves some days without times, as those would be read as open all day.
pub fn tidied(text: &str) -> Option<String> {
    let mut pieces = with_times(pieces_of(text));
    // As in `Mo-Fr: 09:00-17:00` and `Sat. 10:00-14:00`.
    pieces.dedup_by(|piece, before| before.sort == Sort::Day && [":", "."].contains(&piece.text.as_str()));
    while pieces.pop_if(|last| [";", ",", "."].contains(&last.text.as_str())).is_some() {}
    let mut tidy = String::new();
    let mut has_only_days = true;
    for (index, piece) in pieces.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| &pieces[before]);
        let next = pieces.get(index + 1);
        match (piece.text.as_str(), before, next) {
            (",", Some(before), Some(next)) if continues_a_list(before, next, has_only_days) => tidy.push(','),
            (",", ..) if has_only_days => return None,
            ("," | ";", ..) => {
                tidy += &format!("{} ", piece.text);
                has_only_days = true;
            }
            (_, Some(before), _) => {
                let joint = joint(before, piece);
                has_only_days |= joint == "; ";
                tidy += joint;
                tidy += &piece.text;
            }
            (_, None, _) => tidy += &piece.text,
        }
        has_only_days &= !matches!(piece.sort, Sort::Time | Sort::State | Sort::Remark);
    }
    Some(tidy)
}

/// Whether the comma between two pieces parts items of a list, and not rules.
fn continues_a_list(before: &Piece, next: &Piece, has_only_days: bool) -> bool {
    if !has_only_days {
        return (before.sort == Sort::Time || ["+", ")"].contains(&before.text.as_str()))
            && (next.sort == Sort::Time || next.text == "(");
    }
    let ends_with_a_weekday = before.sort == Sort::Day || before.text == "]";
    ends_with_a_weekday == (next.sort == Sort::Day)
}

/// What belongs between two pieces.
fn joint(before: &Piece, piece: &Piece) -> &'static str {
    let is_a_range_of = |end: &Piece| matches!(end.sort, Sort::Day | Sort::Time | Sort::Month);
    match (before.sort, piece.sort) {
        _ if [",", ";"].contains(&before.text.as_str()) => "",
        _ if before.text == "-" || piece.text == "-" && is_a_range_of(before) => "",
        (Sort::Time | Sort::State, Sort::Day | Sort::Month) => "; ",
        (Sort::Time, Sort::Time) => ",",
        (Sort::Day, Sort::Day) if !before.text.ends_with('H') => ",",
        (Sort::Day, Sort::Time | Sort::State) => " ",
        _ if piece.follows_a_space => " ",
        _ => "",
    }
}

fn pieces_of(text: &str) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut rest = text.trim();
    let mut follows_a_space = false;
    while let Some(first) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| rest.find(|letter| !belongs(letter)).unwrap_or(rest.len());
        let length = match first {
            '"' => rest[1..].find('"').map_or(rest.len(), |end| end + 2),
            _ if rest.starts_with("24/7") => 4,
            _ if first.is_ascii_digit() => run(|letter| letter.is_ascii_digit()),
            _ if first.is_alphabetic() => run(char::is_alphabetic),
            _ => first.len_utf8(),
        };
        let (written, after) = rest.split_at(length);
        let (sort, text) = meaning_of(written);
        pieces.push(Piece { sort, text, follows_a_space });
        rest = after.trim_start();
        follows_a_space = rest.len() < after.len();
    }
    pieces
}

fn meaning_of(written: &str) -> (Sort, String) {
    let lower = written.to_lowercase();
    let begins = |name: &&&str, least: usize| lower.len() >= least && name.to_lowercase().starts_with(&lower);
    if let Some(day) = WEEKDAYS.iter().find(|day| begins(day, 2)) {
        return (Sort::Day, day[..2].to_owned());
    }
    if let Some(month) = MONTHS.iter().find(|month| begins(month, 3)) {
        return (Sort::Month, month[..3].to_owned());
    }
    let (sort, text) = match lower.as_str() {
        "ph" => (Sort::Day, "PH"),
        "sh" => (Sort::Day, "SH"),
        "daily" | "everyday" => (Sort::Day, "Mo-Su"),
        "noon" => (Sort::Time, "12:00"),
        "midnight" => (Sort::Time, "00:00"),
        "sunrise" | "sunset" | "dawn" | "dusk" => (Sort::Time, lower.as_str()),
        "off" | "closed" | "open" | "unknown" | "24/7" => (Sort::State, lower.as_str()),
        "–" | "—" | "−" | "‐" | "‑" | "~" | "to" => (Sort::Other, "-"),
        "and" | "&" => (Sort::Other, ","),
        _ if written.starts_with('"') => (Sort::Remark, written),
        _ if written.starts_with(|letter: char| letter.is_ascii_digit()) => (Sort::Number, written),
        _ => (Sort::Other, written),
    };
    (sort, text.to_owned())
}

/// A time as it was written, which may yet be a day of a month.
#[derive(Clone, Copy)]
struct Written {
    hour: u32,
    minute: Option<u32>,
    is_after_noon: Option<bool>,
    pieces: usize,
}

impl Written {
    fn at_the_start_of(pieces: &[Piece]) -> Option<Self> {
        let text = |index: usize| pieces.get(index).map_or(String::new(), |piece| piece.text.to_lowercase());
        if text(0).len() > 2 {
            return None;
        }
        let hour = text(0).parse().ok()?;
        let has_minutes =
            [":", ".", "h"].contains(&text(1).as_str()) && text(2).len() == 2 && !pieces[2].follows_a_space;
        let minute = if has_minutes { text(2).parse().ok() } else { None };
        let mut length = if minute.is_some() { 3 } else { 1 };
        let is_after_noon = match text(length).as_str() {
            "am" => Some(false),
            "pm" => Some(true),
            _ => None,
        };
        if is_after_noon.is_some() || text(length) == "h" {
            length += 1;
        }
        Some(Self { hour, minute, is_after_noon, pieces: length })
    }

    fn is_surely_a_time(self) -> bool {
        self.pieces > 1
    }

    fn piece(self, follows_a_space: bool) -> Piece {
        let hour = self.is_after_noon.map_or(self.hour, |is_after_noon| self.hour % 12 + 12 * u32::from(is_after_noon));
        Piece { sort: Sort::Time, text: format!("{hour:02}:{:02}", self.minute.unwrap_or(0)), follows_a_space }
    }
}

/// Makes one piece of each time, such as `9.30`, `5pm`, or either end of `Mo 9-17`.
fn with_times(pieces: Vec<Piece>) -> Vec<Piece> {
    let mut joined: Vec<Piece> = Vec::new();
    let mut rest = &pieces[..];
    while let Some(first) = rest.first() {
        let Some(mut start) = Written::at_the_start_of(rest) else {
            joined.push(first.clone());
            rest = &rest[1..];
            continue;
        };
        let before = joined.iter().rfind(|piece| ![",", ";", ":"].contains(&piece.text.as_str()));
        let can_be_hours = before.is_none_or(|piece| matches!(piece.sort, Sort::Day | Sort::Time));
        let dash = rest.get(start.pieces).filter(|piece| piece.text == "-");
        let end = rest.get(start.pieces + 1..).and_then(Written::at_the_start_of);
        match (dash, end) {
            (Some(dash), Some(end))
                if start.is_surely_a_time()
                    || end.is_surely_a_time()
                    || can_be_hours && (start.hour < end.hour || start.hour > 12) =>
            {
                // `5-11pm` is an evening, and `11-2pm` a lunch.
                if start.is_after_noon.is_none() && (1..=12).contains(&start.hour) {
                    start.is_after_noon = end.is_after_noon.map(|half| half == (start.hour % 12 <= end.hour % 12));
                }
                joined.extend([start.piece(first.follows_a_space), dash.clone(), end.piece(false)]);
                rest = &rest[start.pieces + 1 + end.pieces..];
            }
            _ if start.is_surely_a_time() => {
                joined.push(start.piece(first.follows_a_space));
                rest = &rest[start.pieces..];
            }
            _ => {
                joined.push(first.clone());
                rest = &rest[1..];
            }
        }
    }
    joined
}
