//! A table's rows as members.

use super::headings::{Column, End};
use super::row::{Fault, each_row};
use super::table::{Columns, Table};
use crate::import::Skipped;
use crate::scenario::{MOST_MEMBERS, Member, Mode};
use crate::support::text::{clipped, fold};

const MODES: [(Mode, &str); 4] = [
    (Mode::Walk, "walking,foot,fuss,gehen,pied,marche,pie,andando,caminando,piedi,pe,voet,lopen,lopend"),
    (Mode::Bike, "bicycle,cycle,cycling,biking,fahrrad,rad,velo,bici,bicicleta,bicicletta,fiets"),
    (Mode::Car, "drive,driving,auto,pkw,voiture,coche,carro,macchina"),
    (
        Mode::Transit,
        "bus,tram,train,metro,subway,public transport,public transit,opnv,bahn,zug,transports en commun,autobus,\
         guagua,tren,transporte publico,treno,mezzi pubblici,onibus,autocarro,ov,trein,openbaar vervoer",
    ),
];
const PREPOSITIONS: [&str; 11] = ["by ", "on ", "zu ", "mit dem ", "a ", "en ", "in ", "de ", "te ", "met de ", "per "];

fn start(columns: &Columns) -> End {
    if columns.has_position(End::From) { End::From } else { End::Only }
}

pub fn uses(column: Column, columns: &Columns) -> bool {
    match column {
        Column::At(end, _) => (end == start(columns) || end == End::To) && columns.has_position(end),
        _ => matches!(column, Column::Name | Column::Mode | Column::Errands),
    }
}

/// A row that cannot be read is an error here: a plan without one of the group would be no plan.
pub fn read(table: &Table, columns: &Columns, skipped: &mut Skipped) -> Result<Vec<Member>, String> {
    if !columns.has_position(start(columns)) {
        return Err("no heading says where each member starts: an address, or from lat and from lon".into());
    }
    let mut members = Vec::new();
    each_row(table, columns, |row| {
        let at = |end| row.position(end).map_err(|(Fault::Ambiguous(cause) | Fault::Unreadable(cause))| cause);
        let name = row.text(Column::Name);
        let Some(from) = at(start(columns))? else {
            skipped.add("without a start", || format!("row {}, \"{}\"", row.record.number, clipped(name, 30)));
            return Ok(());
        };
        let errands = row.text(Column::Errands).split(['>', ';', ',', '→']);
        let errands = errands.map(|errand| errand.trim_end_matches('-').trim()).filter(|errand| !errand.is_empty());
        members.push(Member {
            to: at(End::To)?,
            mode: mode_in_words(row.text(Column::Mode))?,
            errands: errands.map(str::to_owned).collect(),
            ..Member::new(name, from)
        });
        if members.len() > MOST_MEMBERS { Err(format!("the limit is {MOST_MEMBERS} members")) } else { Ok(()) }
    })?;
    Ok(members)
}

/// In any of several languages. An empty cell is a walker's.
pub fn mode_in_words(cell: &str) -> Result<Mode, String> {
    let folded = fold(cell);
    let word = PREPOSITIONS.iter().find_map(|preposition| folded.strip_prefix(preposition)).unwrap_or(&folded);
    match MODES.iter().find(|(_, words)| words.split(',').any(|known| known == word)) {
        Some(&(mode, _)) => Ok(mode),
        None if word.is_empty() => Ok(Mode::Walk),
        None => Mode::named(word),
    }
}
