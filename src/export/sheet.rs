//! CSV for a spreadsheet: one row for each member's start, stops and end.

use super::Export;
use crate::geometry::Cost;
use crate::support::{Error, Result};

/// A spreadsheet would run a cell that begins like a formula; the apostrophe marks it as text.
fn as_text(text: &str) -> String {
    let looks_like_a_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || text.starts_with(['\t', '\r']);
    if looks_like_a_formula { format!("'{text}") } else { text.to_owned() }
}

impl Export<'_> {
    pub(super) fn csv(&self) -> Result<Vec<u8>> {
        let solved = self.solved;
        let unit = self.solved.overview.unit;
        let frame = self.solved.dataset.map().frame;
        // Without the byte-order mark, Excel reads UTF-8 as its local code page. Quoting all text keeps a
        // semicolon in a name from starting a cell where that is the separator.
        let mut sheet = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer("\u{feff}".as_bytes().to_vec());
        let [north, east] = if frame.is_on_globe() { ["lat", "lon"] } else { ["y", "x"] };
        let headings = [
            "member",
            "kind",
            "name",
            "category",
            "id",
            north,
            east,
            "time",
            "cost from previous",
            "cost so far",
            "unit",
            "credit",
        ];
        sheet.write_record(headings).map_err(Error::internal)?;
        for index in self.members() {
            let hops = &self.plan().trips[index].hops;
            let member = &solved.overview.members[index];
            let mut so_far = Cost::ZERO;
            let arrivals = hops.iter().map(|hop| (hop.reaches, hop.cost, hop.ends));
            for (row, (stop, cost, when)) in
                std::iter::once((None, Cost::ZERO, hops[0].begins)).chain(arrivals).enumerate()
            {
                let place = stop.map(|stop| &self.plan().stops[stop].place);
                let (kind, at) = match (place, member.end) {
                    (Some(place), _) => ("stop", place.gate),
                    (None, Some(end)) if row > 0 => ("end", end.at),
                    (None, _) => ("start", member.start.at),
                };
                so_far = so_far + cost;
                let name = solved.scenario.members()[index].label(index);
                let words = match place {
                    Some(place) => [name.as_str(), kind, &place.name, &place.category, &place.id],
                    None => [name.as_str(), kind, "", "", ""],
                };
                let position = [self.located(at).y, self.located(at).x]
                    .map(|value| if frame.has_coordinates() { value.to_string() } else { String::new() });
                let time = when.map(|when| when.local.strftime("%F %T").to_string()).unwrap_or_default();
                let rest = [
                    time,
                    unit.value(cost).to_string(),
                    unit.value(so_far).to_string(),
                    unit.kind.symbol().into(),
                    as_text(&self.credit()),
                ];
                sheet
                    .write_record(words.map(as_text).into_iter().chain(position).chain(rest))
                    .map_err(Error::internal)?;
            }
        }
        sheet.into_inner().map_err(Error::internal)
    }
}
