//! The definition of a time zone, which a calendar file must hold for each that it names.

use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

/// No plan begins earlier or lasts longer.
const REACH: SignedDuration = SignedDuration::from_hours(72);

/// A `VTIMEZONE` with the offset before a plan, and any change of the clocks during it.
pub fn definition(zone: &TimeZone, around: Timestamp) -> String {
    let [from, until] = [-REACH, REACH].map(|shift| around.checked_add(shift).unwrap_or(around));
    let changes = zone.following(from).map(|change| change.timestamp()).take_while(|&change| change <= until);
    let mut lines = vec!["BEGIN:VTIMEZONE".to_owned(), format!("TZID:{}", zone.iana_name().unwrap_or("UTC"))];
    let mut before = zone.to_offset(from);
    for begins in std::iter::once(from).chain(changes) {
        let info = zone.to_offset_info(begins);
        let kind = if info.dst().is_dst() { "DAYLIGHT" } else { "STANDARD" };
        lines.extend([
            format!("BEGIN:{kind}"),
            format!("DTSTART:{}", before.to_datetime(begins).strftime("%Y%m%dT%H%M%S")),
            format!("TZOFFSETFROM:{}", offset_text(before)),
            format!("TZOFFSETTO:{}", offset_text(info.offset())),
            format!("END:{kind}"),
        ]);
        before = info.offset();
    }
    lines.push("END:VTIMEZONE\r\n".into());
    lines.join("\r\n")
}

fn offset_text(offset: Offset) -> String {
    let minutes = offset.seconds().abs() / 60;
    format!("{}{:02}{:02}", if offset.is_negative() { '-' } else { '+' }, minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_change_of_the_clocks_during_the_plan_is_defined() {
        let zone = crate::support::zones::named("America/St_Johns").unwrap();
        let text = super::definition(&zone, "2024-11-02T22:00Z".parse().unwrap());
        let change = "BEGIN:STANDARD\r\nDTSTART:20241103T020000\r\nTZOFFSETFROM:-0230\r\nTZOFFSETTO:-0330\r\n";
        assert!(text.contains("BEGIN:DAYLIGHT") && text.contains(change), "{text}");
    }
}
