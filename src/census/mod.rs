//! The census: every machine or program of a size, decided on all cores.

pub(crate) mod machines;
pub(crate) mod programs;
pub(crate) mod report;

use std::fmt;
use std::str::FromStr;

/// The most cases that one shard may have. They take some hours of one core.
const MOST_IN_SHARD: u64 = 1_000_000_000;

/// The most cases in all. Each shard of machines walks the starts of all the others, which must stay the lesser work.
const MOST_IN_CENSUS: u64 = 1000 * MOST_IN_SHARD;

/// Hears how many more cases are decided.
pub(crate) type Progress<'a> = &'a (dyn Fn(u64) + Sync);

/// One of several disjoint parts of a census. They take the pieces of work in turn.
#[derive(Clone, Copy, serde::Serialize)]
pub(crate) struct Shard {
    /// From 1 to `of`.
    number: u32,
    of: u32,
}

impl Shard {
    /// The pieces that are this shard's.
    fn select<T>(self, pieces: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        pieces.skip(self.number as usize - 1).step_by(self.of as usize)
    }

    /// About how many of a census's cases are this shard's, or why it would not finish.
    fn share(self, cases: u128, noun: &str) -> Result<u64, String> {
        if cases > MOST_IN_CENSUS.into() {
            return Err(beyond_reach(cases, noun));
        }
        let (share, shards) = ((cases as u64).div_ceil(self.of.into()), (cases as u64).div_ceil(MOST_IN_SHARD));
        if share > MOST_IN_SHARD {
            return Err(format!(
                "there are {cases} {noun}, and one run takes at most {MOST_IN_SHARD}: \
                 split the census with `--shard I/M`, for an M of {shards} or more"
            ));
        }
        Ok(share)
    }
}

fn beyond_reach(cases: impl fmt::Display, noun: &str) -> String {
    format!("there are {cases} {noun}, and a census takes at most {MOST_IN_CENSUS}, even in shards")
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let numbers = text.split_once('/').and_then(|(number, of)| Some((number.parse().ok()?, of.parse().ok()?)));
        match numbers {
            Some((number, of)) if (1..=of).contains(&number) => Ok(Shard { number, of }),
            _ => Err("a shard is `I/M`, with I from 1 to M"),
        }
    }
}
