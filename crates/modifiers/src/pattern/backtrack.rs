//! Runs a [`Program`], preferring what zsh prefers: the longest repetition and the first branch.
//!
//! A fork that has failed at a place fails there again, whatever came before, so each is tried
//! once. A search therefore takes time in proportion to the pattern times the text; `^` and `~`
//! multiply that by the text once more.

use std::ops::Range;

use super::{
    program::{Captures, Program, Step},
    unit::Unit,
};
use crate::{Budget, Limit};

/// What a pending choice costs in bytes of work. It bounds the memory that they take.
const CHOICE_COST: usize = 8;

pub(super) struct Backtracker<'a> {
    program: &'a Program,
    text: &'a [u8],
    /// The first place in `tried`.
    origin: usize,
    /// One bit for each memo at each place.
    tried: Vec<u64>,
    choices: Vec<Choice>,
    captures: Captures,
}

enum Choice {
    Resume { step: u32, at: u32 },
    Restore { slot: u32, value: u32 },
}

impl<'a> Backtracker<'a> {
    pub fn new(
        program: &'a Program,
        text: &'a [u8],
        origin: usize,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let words = program.memos.saturating_mul(text.len() - origin + 1).div_ceil(64);
        budget.spend(words.saturating_mul(4).saturating_add(32))?;
        u32::try_from(text.len()).map_err(|_| Limit::Length)?;
        Ok(Self {
            program,
            text,
            origin,
            tried: vec![0; words],
            choices: Vec::new(),
            captures: Captures::default(),
        })
    }

    pub fn find(
        &mut self,
        mut start: usize,
        anchored: bool,
        budget: &mut Budget,
    ) -> Result<Option<(Range<usize>, Captures)>, Limit> {
        loop {
            self.choose(0, start);
            if let Some(end) = self.next_end(budget)? {
                // What was tried at the end of a match did not fail, and the next match may start there.
                for memo in 0..self.program.memos {
                    let (word, bit) = self.bit(memo, end);
                    self.tried[word] &= !bit;
                }
                self.choices.clear();
                budget.spend(self.program.memos)?;
                return Ok(Some((start..end, std::mem::take(&mut self.captures))));
            }
            match Unit::first(&self.text[start..]) {
                Some((_, length)) if !anchored => start += length,
                _ => return Ok(None),
            }
        }
    }

    /// The end of the next most preferred match.
    fn next_end(&mut self, budget: &mut Budget) -> Result<Option<usize>, Limit> {
        while let Some(choice) = self.choices.pop() {
            match choice {
                Choice::Restore { slot, value } => self.captures[slot as usize] = value,
                Choice::Resume { step, at } => {
                    if let Some(end) = self.follow(step as usize, at as usize, budget)? {
                        return Ok(Some(end));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Takes the preferred way from here until it matches or fails, noting the others.
    fn follow(
        &mut self,
        mut step: usize,
        mut at: usize,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        loop {
            budget.spend(1)?;
            let unit = || Unit::first(&self.text[at..]);
            let advance = match &self.program.steps[step] {
                Step::Unit(wanted) => {
                    unit().filter(|(unit, _)| unit == wanted).map(|(_, length)| length)
                }
                Step::Any => unit().map(|(_, length)| length),
                Step::Class(class) => {
                    budget.spend(class.ranges.len() / 8 + class.named.len())?;
                    unit().filter(|&(unit, _)| class.contains(unit)).map(|(_, length)| length)
                }
                Step::Start => (at == 0).then_some(0),
                Step::End => (at == self.text.len()).then_some(0),
                Step::Jump(target) => {
                    step = *target;
                    continue;
                }
                Step::Save(slot) => {
                    self.save(*slot, at as u32);
                    Some(0)
                }
                Step::Fork { memo, .. }
                | Step::Number { memo, .. }
                | Step::Except { memo, .. }
                | Step::Accept { memo }
                    if !self.first_visit(*memo, at) =>
                {
                    None
                }
                Step::Accept { .. } => return Ok(Some(at)),
                Step::Fork { otherwise, .. } => {
                    budget.spend(2)?;
                    self.choose(*otherwise, at);
                    Some(0)
                }
                Step::Number { low, high, .. } => {
                    return self.offer_numbers(*low..=*high, step + 1, at, budget).map(|()| None);
                }
                Step::Except { wanted, unwanted, .. } => {
                    return self
                        .offer_exceptions(wanted, unwanted, step + 1, at, budget)
                        .map(|()| None);
                }
            };
            let Some(length) = advance else { return Ok(None) };
            (step, at) = (step + 1, at + length);
        }
    }

    fn offer_numbers(
        &mut self,
        wanted: std::ops::RangeInclusive<u64>,
        step: usize,
        at: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut value = 0_u64;
        for (digit, end) in
            self.text[at..].iter().take_while(|byte| byte.is_ascii_digit()).zip(at + 1..)
        {
            budget.spend(CHOICE_COST)?;
            value = value.saturating_mul(10).saturating_add(u64::from(digit - b'0'));
            if value > *wanted.end() {
                break;
            }
            if wanted.contains(&value) {
                self.choose(step, end);
            }
        }
        Ok(())
    }

    fn offer_exceptions(
        &mut self,
        wanted: &Program,
        unwanted: &Program,
        step: usize,
        at: usize,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut refusals = Backtracker::new(unwanted, self.text, at, budget)?;
        refusals.choose(0, at);
        while refusals.next_end(budget)?.is_some() {}
        // The last memo is that of `Accept`, so its row now holds every end of the unwanted part.
        let mut is_free = |end| refusals.first_visit(unwanted.memos - 1, end);

        let mut matches = Backtracker::new(wanted, self.text, at, budget)?;
        matches.captures = self.captures;
        matches.choose(0, at);
        let first_offer = self.choices.len();
        let mut captures = self.captures;
        while let Some(end) = matches.next_end(budget)? {
            if !is_free(end) {
                continue;
            }
            // Pushed in the order of use, and reversed below.
            self.restore_to(&mut captures, &matches.captures, budget)?;
            budget.spend(CHOICE_COST)?;
            self.choose(step, end);
        }
        let original = self.captures;
        self.restore_to(&mut captures, &original, budget)?;
        self.choices[first_offer..].reverse();
        Ok(())
    }

    /// Pushes the choices that turn the captures `from` into those of `to`.
    fn restore_to(
        &mut self,
        from: &mut Captures,
        to: &Captures,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for (slot, (old, &value)) in (0..).zip(from.iter_mut().zip(to)) {
            if std::mem::replace(old, value) != value {
                budget.spend(CHOICE_COST)?;
                self.choices.push(Choice::Restore { slot, value });
            }
        }
        Ok(())
    }

    fn save(&mut self, slot: usize, value: u32) {
        let value = std::mem::replace(&mut self.captures[slot], value);
        self.choices.push(Choice::Restore { slot: slot as u32, value });
    }

    fn choose(&mut self, step: usize, at: usize) {
        self.choices.push(Choice::Resume { step: step as u32, at: at as u32 });
    }

    fn first_visit(&mut self, memo: usize, at: usize) -> bool {
        let (word, bit) = self.bit(memo, at);
        let first = self.tried[word] & bit == 0;
        self.tried[word] |= bit;
        first
    }

    fn bit(&self, memo: usize, at: usize) -> (usize, u64) {
        let index = (at - self.origin) * self.program.memos + memo;
        (index / 64, 1 << (index % 64))
    }
}
