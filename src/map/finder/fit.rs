//! How well typed words fit a name, a house number and a town.

use super::words::{Word, words_of};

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
    /// 12 for `12-14`.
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
        unmatched.retain(|word| !fit.take(|typed| is_same(typed, word)));
        for word in unmatched {
            if !matters(&word) {
                fit.misfit.trifles += 1;
            } else if fit.take(|typed| is_like(typed, word)) {
                fit.misfit.loose += 1;
            } else {
                fit.misfit.left_out += 1;
            }
        }
        Some(fit)
    }

    fn take(&mut self, fits: impl Fn(&Word) -> bool) -> bool {
        self.rest.iter().position(|word| fits(word)).map(|index| self.rest.remove(index)).is_some()
    }

    /// The first number that could be a house's.
    pub fn typed_number(&self) -> Option<&'a Word> {
        let numbers = || self.rest.iter().copied().filter(|word| word.is_number());
        match numbers().find(|word| !is_like_a_postcode(word)) {
            None if numbers().count() > 1 => numbers().next(),
            found => found,
        }
    }

    pub fn with_number(&self, number: &str) -> Option<Self> {
        let own = words_of(number);
        let mut fit = self.clone();
        let is_own = |run: &[&Word]| run.iter().zip(&own).all(|(typed, own)| typed.text == own.text);
        if !own.is_empty()
            && let Some(first) = self.rest.windows(own.len()).position(is_own)
        {
            fit.rest.drain(first..first + own.len());
            return Some(fit);
        }
        let typed = self.typed_number()?;
        fit.misfit.number = if own.iter().all(Word::is_number) && own.iter().any(|own| own.text == typed.text) {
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
    pub fn finish(self, own: &[Word], nearby: &[Word], has_postcode: bool) -> Misfit {
        let mut misfit = self.misfit;
        for word in self.rest {
            let is_among = |known: &[Word]| known.iter().any(|known| is_same(word, known));
            if is_among(own) || word.is_filler() {
                continue;
            }
            if is_among(nearby) || is_like_a_postcode(word) && !has_postcode {
                misfit.elsewhere += 1;
            } else if word.is_optional {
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
    word.is_number() && word.text.len() >= 4
}

fn is_same(typed: &Word, known: &Word) -> bool {
    typed.text == known.text || typed.is_cut_short && !typed.is_number() && known.text.starts_with(&typed.text)
}

/// Unfinished, or one slip away.
fn is_like(typed: &Word, known: &Word) -> bool {
    let (text, other) = (&typed.text, &known.text);
    if typed.is_number() || text.as_bytes().first() != other.as_bytes().first() {
        return false;
    }
    text.len() > 1 && other.starts_with(text)
        || text.len() > 4 && text.len().abs_diff(other.len()) <= 1 && strsim::osa_distance(text, other) <= 1
}
