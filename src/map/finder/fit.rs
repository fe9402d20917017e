//! How well typed words fit a name, a house number and a town.

use super::words::{Word, words_of};

const WIDEST_RANGE: u32 = 100;

/// The lesser fits better. Each field counts what speaks against a hit, the gravest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Misfit {
    /// Typed words that nothing about the hit explains.
    pub strange: usize,
    /// Words that are mistyped or unfinished.
    pub loose: usize,
    /// Words of the name that were not typed.
    pub left_out: usize,
    pub number: NumberFit,
    /// Typed words that name a town nearby, and not the hit's own.
    pub elsewhere: usize,
    /// Kinds of street and small words that only one side has.
    pub trifles: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum NumberFit {
    #[default]
    Same,
    /// 14 for `12-16`, or 1355 for `1355/4`.
    OneOfSeveral,
    /// 7 for `7a`, or 1 for `12`.
    Begun,
    NotMapped,
}

/// The typed words that are still to be explained, and how the others fitted.
#[derive(Clone)]
pub struct Fit<'a> {
    pub rest: Vec<&'a Word>,
    pub misfit: Misfit,
}

impl<'a> Fit<'a> {
    /// None if no word that matters was typed.
    pub fn of_name(typed: &'a [Word], name: &[Word]) -> Option<Self> {
        let has_no_other = name.iter().all(|word| word.is_optional);
        let matters = |word: &&Word| !word.is_optional || has_no_other;
        let is_typed = |word: &Word| typed.iter().any(|typed| is_same(typed, word) || is_like(typed, word));
        if !name.iter().filter(matters).any(is_typed) {
            return None;
        }
        let mut fit = Self { rest: typed.iter().collect(), misfit: Misfit::default() };
        let mut unmatched: Vec<&Word> = name.iter().collect();
        unmatched.retain(|word| !fit.take(|typed| typed.text == word.text));
        let unlike_as_spelt = unmatched.len();
        unmatched.retain(|word| !fit.take(|typed| is_same(typed, word)));
        fit.misfit.trifles += unlike_as_spelt - unmatched.len();
        for word in unmatched {
            if !matters(&word) {
                fit.misfit.trifles += 1;
            } else if fit.take(|typed| is_like(typed, word)) {
                fit.misfit.loose += 1;
            } else {
                // One character of a few makes another name.
                fit.misfit.left_out += if word.is_one_character() { 2 } else { 1 };
            }
        }
        Some(fit)
    }

    fn take(&mut self, fits: impl Fn(&Word) -> bool) -> bool {
        self.rest.iter().position(|word| fits(word)).map(|index| self.rest.remove(index)).is_some()
    }

    /// The first number that could be a house's. One that could be a postcode counts only where there is no other.
    pub fn typed_number(&self) -> Option<&'a Word> {
        let numbers = || self.rest.iter().copied().filter(|word| word.is_number());
        numbers().find(|word| !is_like_a_postcode(word) && !word.is_optional).or_else(|| numbers().next())
    }

    pub fn with_number(&self, number: &str) -> Option<Self> {
        let mut own = words_of(number);
        own.retain(|word| !word.is_one_character());
        let mut fit = self.clone();
        let is_own =
            |run: &[&Word]| !run[0].is_optional && run.iter().zip(&own).all(|(typed, own)| typed.text == own.text);
        if !own.is_empty()
            && let Some(first) = self.rest.windows(own.len()).position(is_own)
        {
            fit.rest.drain(first..first + own.len());
            return Some(fit);
        }
        let typed = self.typed_number()?;
        fit.misfit.number = if is_one_of(typed, &own, number.contains(['-', '–'])) {
            NumberFit::OneOfSeveral
        } else if own.first()?.text.starts_with(&typed.text) {
            NumberFit::Begun
        } else {
            return None;
        };
        fit.take(|word| word == typed);
        Some(fit)
    }

    pub fn with_no_such_number(&self, typed: &Word) -> Self {
        let mut fit = self.clone();
        fit.take(|word| word == typed);
        fit.take(|word| word.text.len() == 1 && !word.is_number());
        fit.misfit.number = NumberFit::NotMapped;
        fit
    }

    /// Weighs the rest against the words of where the hit is, and of what is near it.
    pub fn finish(self, own: &[Word], town: &[Word], nearby: &[Word], has_postcode: bool) -> Misfit {
        let mut misfit = self.misfit;
        // What follows the right town is its county or its state, which the map may not name.
        let mut is_past_the_town = false;
        for word in self.rest {
            let is_among = |known: &[Word]| known.iter().any(|known| is_same(word, known));
            is_past_the_town |= is_among(town) && !word.is_optional;
            if is_among(own) || word.is_filler() {
                continue;
            }
            if is_among(nearby) || is_like_a_postcode(word) && !has_postcode {
                misfit.elsewhere += 1;
            } else if word.is_optional || is_past_the_town && word.is_appended {
                misfit.trifles += 1;
            } else if own.iter().chain(nearby).any(|known| is_like(word, known)) {
                misfit.loose += 1;
            } else {
                misfit.strange += 1;
            }
        }
        misfit
    }
}

fn is_like_a_postcode(word: &Word) -> bool {
    word.is_a_postcode || word.is_number() && word.text.len() >= 4
}

/// Whether the `numbers` of one house, or the range from the first to the second, hold the typed one.
fn is_one_of(typed: &Word, numbers: &[Word], is_a_range: bool) -> bool {
    let value = |word: &Word| word.text.parse::<u32>().ok();
    if let ([first, last], true) = (numbers, is_a_range)
        && let [Some(first), Some(last), Some(typed)] = [first, last, typed].map(value)
        && (first..=last.min(first.saturating_add(WIDEST_RANGE))).contains(&typed)
    {
        // A range keeps to its side of the street.
        return first % 2 != last % 2 || typed % 2 == first % 2;
    }
    let has_no_letter = |index: usize| numbers.get(index + 1).is_none_or(Word::is_number);
    numbers.iter().enumerate().any(|(index, number)| number.text == typed.text && has_no_letter(index))
}

fn is_same(typed: &Word, known: &Word) -> bool {
    let [plain, known_plain] =
        [typed, known].map(|word| word.text.strip_suffix("th").filter(|stem| stem.starts_with(char::is_numeric)));
    typed.text == known.text
        || plain == Some(&known.text)
        || known_plain == Some(&typed.text)
        || typed.is_cut_short && !typed.is_number() && known.text.starts_with(&typed.text)
}

/// Unfinished, or one slip away.
fn is_like(typed: &Word, known: &Word) -> bool {
    let (text, other) = (&typed.text, &known.text);
    if typed.spelt.len() > 1 && !typed.is_number() && !typed.is_a_postcode && known.spelt.starts_with(&typed.spelt) {
        return true;
    }
    if typed.is_number()
        || typed.is_a_postcode
        || known.is_a_postcode
        || text.as_bytes().first() != other.as_bytes().first()
    {
        return false;
    }
    text.len() > 1 && other.starts_with(text)
        || text.len() > 4 && text.len().abs_diff(other.len()) <= 1 && strsim::osa_distance(text, other) <= 1
}
